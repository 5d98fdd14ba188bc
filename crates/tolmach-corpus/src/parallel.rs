//! Sentence pairs in memory, before they are tokenised.

use tolmach_core::{Bitext, Tokenizer};

use crate::Lines;

/// Sentences and their translations, as they were written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ParallelCorpus {
    pub(crate) source: Lines,
    pub(crate) target: Lines,
}

impl ParallelCorpus {
    /// A corpus of pairs that are already in memory.
    pub fn from_pairs(pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> Self {
        let mut corpus = Self::default();
        for (source, target) in pairs {
            corpus.source.push(source.as_ref());
            corpus.target.push(target.as_ref());
        }
        corpus
    }

    /// The number of pairs.
    #[must_use]
    pub fn len(&self) -> usize {
        self.source.len()
    }

    /// Whether there are no pairs.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.source.is_empty()
    }

    /// The side that is translated from.
    #[must_use]
    pub fn source(&self) -> &Lines {
        &self.source
    }

    /// The side that is translated into.
    #[must_use]
    pub fn target(&self) -> &Lines {
        &self.target
    }

    /// All pairs, in order.
    #[must_use]
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (&str, &str)> + Clone {
        self.source.iter().zip(self.target.iter())
    }

    /// Both sides as word ids.
    pub fn tokenize(&self, tokenizer: &dyn Tokenizer) -> Bitext {
        let (source, target) =
            rayon::join(|| self.source.tokenize(tokenizer), || self.target.tokenize(tokenizer));
        Bitext::new(source, target).expect("a corpus's sides have the same length")
    }
}
