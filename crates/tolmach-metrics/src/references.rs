//! What the metrics over words share: references as ids, and the start of a signature.

use tolmach_core::Vocabulary;

use crate::tokenize::{MetricTokenization, words};

/// How a metric turns text into words.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    pub(crate) tokenization: MetricTokenization,
    pub(crate) lowercase: bool,
}

impl Reading {
    pub(crate) fn spaced(self, text: &str) -> String {
        if self.lowercase {
            self.tokenization.spaced(&text.to_lowercase())
        } else {
            self.tokenization.spaced(text)
        }
    }

    /// A signature with `more`, which is empty or starts with `|`, after the tokeniser.
    pub(crate) fn signature(self, references: usize, more: &str) -> String {
        signature(references, self.lowercase, &format!("tok:{}{more}", self.tokenization.name()))
    }
}

pub(crate) fn signature(references: usize, lowercase: bool, settings: &str) -> String {
    let case = if lowercase { "lc" } else { "mixed" };
    format!(
        "nrefs:{references}|case:{case}|{settings}|version:tolmach-{}",
        env!("CARGO_PKG_VERSION")
    )
}

/// One sentence's references. A hypothesis's word that none of them has gets an id that matches none.
pub(crate) struct References {
    reading: Reading,
    vocabulary: Vocabulary,
    pub(crate) words: Vec<Vec<u32>>,
}

impl References {
    pub(crate) fn new(reading: Reading, references: &[&str]) -> Self {
        let mut vocabulary = Vocabulary::default();
        let ids = |text: &&str| {
            words(&reading.spaced(text)).map(|word| vocabulary.insert(word).0).collect()
        };
        Self { words: references.iter().map(ids).collect(), reading, vocabulary }
    }

    pub(crate) fn ids(&self, hypothesis: &str) -> Vec<u32> {
        words(&self.reading.spaced(hypothesis))
            .map(|word| self.vocabulary.id_or_unknown(word).0)
            .collect()
    }
}
