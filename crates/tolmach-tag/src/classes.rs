//! Induced classes as a tagger.

use serde::{Deserialize, Serialize};
use tolmach_core::{Monitor, Tag, Tagger, Text, Vocabulary};

use crate::Error;
use crate::exchange::Exchange;

/// How to induce [`WordClasses`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ClassSettings {
    /// The number of classes, up to 1,000. The default is 50.
    pub classes: usize,
    /// The most passes over the vocabulary; it stops sooner if no word moves. The default is 10.
    pub iterations: usize,
}

impl Default for ClassSettings {
    fn default() -> Self {
        Self::with_classes(50)
    }
}

impl ClassSettings {
    /// The defaults, with this many classes.
    pub fn with_classes(classes: usize) -> Self {
        Self { classes, iterations: 10 }
    }
}

/// One class for each word of a text.
#[derive(Clone, Debug)]
pub struct WordClasses {
    vocabulary: Vocabulary,
    classes: Vec<Tag>,
    count: usize,
    /// The class with the most words, which is where a new one most likely belongs.
    open_class: Tag,
}

impl WordClasses {
    /// Finds classes under which a class bigram model gives `text` a high likelihood.
    pub fn induce(text: &Text, settings: &ClassSettings, monitor: &Monitor) -> Result<Self, Error> {
        let count = settings.classes;
        if !(1..=1000).contains(&count) {
            return Err(Error::Settings(format!(
                "there can be from 1 to 1,000 word classes, not {count}"
            )));
        }
        monitor.stage("Inducing word classes", settings.iterations)?;
        let mut exchange = Exchange::new(text, count);
        for _ in 0..settings.iterations {
            if !exchange.pass(monitor)? {
                break;
            }
            monitor.advance(1)?;
        }
        let classes: Vec<Tag> =
            exchange.word_classes().iter().map(|&class| Tag(class as u16)).collect();
        let members = |&class: &Tag| classes.iter().filter(|&&other| other == class).count();
        let open_class = (0..count as u16).map(Tag).max_by_key(members).unwrap_or(Tag(0));
        Ok(Self { vocabulary: text.vocabulary().clone(), classes, count, open_class })
    }
}

impl Tagger for WordClasses {
    fn tag_names(&self) -> Vec<String> {
        (0..self.count).map(|class| format!("C{class}")).collect()
    }

    fn tag(&self, tokens: &[&str]) -> Vec<Tag> {
        let class = |token: &&str| {
            self.vocabulary.id(token).map_or(self.open_class, |word| self.classes[word.index()])
        };
        tokens.iter().map(class).collect()
    }
}
