//! Induced classes as a tagger.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use tolmach_core::{Monitor, Tag, Tagger, Text, Vocabulary};
use tolmach_io::bits::PackedArray;
use tolmach_io::reduce::Shards;
use tolmach_io::{ModelFile, ModelWriter};

use crate::Error;
use crate::bigrams::CountBigrams;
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
    #[must_use]
    pub fn with_classes(classes: usize) -> Self {
        Self { classes, iterations: 10 }
    }

    /// Checks the settings, as inducing classes does first.
    ///
    /// # Errors
    /// [`Error::Settings`] unless there are from 1 to 1,000 classes.
    pub fn check(&self) -> Result<(), Error> {
        match self.classes {
            1..=1000 => Ok(()),
            count => Err(Error::Settings(format!(
                "there can be from 1 to 1,000 word classes, not {count}"
            ))),
        }
    }
}

/// One class for each word of a text.
#[derive(Clone, Debug)]
pub struct WordClasses {
    vocabulary: Vocabulary,
    classes: PackedArray,
    count: usize,
    /// The class with the most words, which is where a new one most likely belongs.
    open_class: u16,
}

impl WordClasses {
    /// Finds classes under which a class bigram model gives `text` a high likelihood.
    ///
    /// # Errors
    /// [`Error::Settings`] if the number of classes is out of range; [`Error::Cancelled`] if the
    /// monitor cancels.
    pub fn induce(text: &Text, settings: &ClassSettings, monitor: &Monitor) -> Result<Self, Error> {
        Self::induce_shards(&Shards::whole(text.clone()), settings, monitor)
    }

    /// The same classes from a text that is cut in any way. Its distinct bigrams are held in memory.
    ///
    /// # Errors
    /// As for [`induce`](Self::induce), and [`Error::Io`] if the disk or the cluster fails.
    pub fn induce_shards(
        text: &Shards<Text>,
        settings: &ClassSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        settings.check()?;
        let count = settings.classes;
        monitor.stage("Inducing word classes", settings.iterations)?;
        let words = text.word_counts(monitor)?;
        let bigrams =
            text.clone().reduce(&CountBigrams(Cow::Borrowed(words.vocabulary())), monitor)?;
        let mut exchange = Exchange::new(words.counts().to_vec(), &bigrams, count);
        drop(bigrams);
        for _ in 0..settings.iterations {
            if !exchange.pass(monitor)? {
                break;
            }
            monitor.advance(1)?;
        }
        let classes = Vec::from_iter(exchange.word_classes().iter().map(|&class| class as u16));
        let members = |&class: &u16| classes.iter().filter(|&&other| other == class).count();
        let open_class = (0..count as u16).max_by_key(members).unwrap_or_default();
        Ok(Self {
            vocabulary: words.vocabulary().clone(),
            classes: packed(&classes),
            count,
            open_class,
        })
    }

    /// Adds the classes to a model, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        writer.value(&format!("{name}/count-and-open-class"), &(self.count, self.open_class));
        writer.vocabulary(&format!("{name}/words"), &self.vocabulary);
        self.classes.write_to(writer, &format!("{name}/classes"));
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let (count, open_class) = file.value(&format!("{name}/count-and-open-class"))?;
        let vocabulary = file.vocabulary(&format!("{name}/words"))?;
        let section = format!("{name}/classes");
        // Format 1 has a plain array.
        let plain = file.array(&section).map(|classes| packed(&classes));
        let classes = plain.or_else(|_| PackedArray::read_from(file, &section))?;
        let fits = ClassSettings::with_classes(count).check().is_ok()
            && classes.len() == vocabulary.len()
            && usize::from(open_class) < count;
        if fits {
            Ok(Self { vocabulary, classes, count, open_class })
        } else {
            Err(file.invalid(name).into())
        }
    }
}

fn packed(classes: &[u16]) -> PackedArray {
    PackedArray::new(classes.iter().map(|&class| class.into()))
}

impl Tagger for WordClasses {
    fn tag_names(&self) -> Vec<String> {
        (0..self.count).map(|class| format!("C{class}")).collect()
    }

    fn tag(&self, tokens: &[&str]) -> Vec<Tag> {
        let class = |token: &&str| {
            let class = self.vocabulary.id(token).map(|word| self.classes.get(word.index()));
            class
                .filter(|&class| class < self.count as u64)
                .map_or(self.open_class, |own| own as u16)
        };
        tokens.iter().map(class).map(Tag).collect()
    }
}
