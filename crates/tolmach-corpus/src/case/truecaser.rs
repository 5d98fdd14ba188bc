//! Truecasing: giving each sentence's first word the case that it has elsewhere.

use std::cmp::Reverse;

use tolmach_core::{Text, Vocabulary, WordId};
use tolmach_io::{ModelFile, ModelWriter};

use super::SentenceStarts;

/// Knows each word's usual case, so that `The` and `the` are one word but `Paris` keeps its capital.
#[derive(Clone, Debug, Default)]
pub struct Truecaser {
    lowercase: Vocabulary,
    /// The usual form of each word in `lowercase`, under the same id.
    usual: Vocabulary,
}

impl Truecaser {
    /// Learns each word's commonest form away from the start of a sentence.
    #[must_use]
    pub fn learn(text: &Text) -> Self {
        let words: Vec<&str> = text.vocabulary().words().collect();
        let mut inner_counts = vec![0u64; words.len()];
        for sentence in text.sentences() {
            let mut starts = SentenceStarts::new();
            for word in sentence {
                inner_counts[word.index()] += u64::from(!starts.begins(words[word.index()]));
            }
        }
        let mut commonest_first: Vec<usize> = (0..words.len()).collect();
        commonest_first.sort_by_key(|&word| Reverse(inner_counts[word]));
        Self::from_forms(commonest_first.into_iter().map(|word| words[word]))
    }

    /// The first form of each word is its usual one.
    fn from_forms<'a>(forms: impl Iterator<Item = &'a str>) -> Self {
        let mut truecaser = Self::default();
        for form in forms {
            if truecaser.lowercase.insert(&form.to_lowercase()).index() == truecaser.usual.len() {
                truecaser.usual.insert(form);
            }
        }
        truecaser
    }

    /// The usual form of `word`, or the word itself if it was never seen in any case.
    fn usual_form<'a>(&'a self, word: &'a str) -> &'a str {
        self.lowercase.id(&word.to_lowercase()).and_then(|id| self.usual.word(id)).unwrap_or(word)
    }

    /// `tokens` with the first word of each sentence in its usual form.
    pub fn truecase<'a>(&'a self, tokens: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
        let mut starts = SentenceStarts::new();
        let recase = |token| if starts.begins(token) { self.usual_form(token) } else { token };
        tokens.into_iter().map(recase).collect()
    }

    /// A whole text, truecased.
    #[must_use]
    pub fn truecase_text(&self, text: &Text) -> Text {
        let mut truecased = Text::default();
        let spell = |&word: &WordId| text.vocabulary().word(word).unwrap_or_default();
        text.sentences()
            .for_each(|sentence| truecased.push(self.truecase(sentence.iter().map(spell))));
        truecased
    }

    /// Adds the truecaser to a model, as the section `name`.
    pub fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        writer.vocabulary(name, &self.usual);
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, tolmach_io::Error> {
        Ok(Self::from_forms(file.vocabulary(name)?.words()))
    }
}
