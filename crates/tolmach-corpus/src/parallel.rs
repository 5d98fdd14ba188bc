//! Sentence pairs in memory, before they are tokenised.

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Tokenizer, composed};

use crate::Lines;

/// Sentences and their translations, as they were written.
#[derive(Clone, Debug, Default, Eq, Serialize, Deserialize)]
pub struct ParallelCorpus {
    pub(crate) source: Lines,
    pub(crate) target: Lines,
    /// The pairs whose blanks were changed, by index, as they were before.
    written: Vec<(usize, [String; 2])>,
}

/// Corpora are equal if their [pairs](ParallelCorpus::pairs) are.
impl PartialEq for ParallelCorpus {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source && self.target == other.target
    }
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

    /// The pair at `index` with the line breaks, tabs and runs of spaces that it had inside a file
    /// such as TMX or PO, if it had any. [`pairs`](Self::pairs) has single spaces in their place,
    /// and none at the edges.
    #[must_use]
    pub fn written_form(&self, index: usize) -> Option<(&str, &str)> {
        let found = self.written.binary_search_by_key(&index, |(index, _)| *index).ok()?;
        let [source, target] = &self.written[found].1;
        Some((source, target))
    }

    /// Keeps how the last pair was written, if that differs.
    pub(crate) fn note_written_form(&mut self, pair: [&str; 2]) {
        let (last, pair) = (self.len() - 1, pair.map(composed));
        if self.source.get(last) != Some(&pair[0]) || self.target.get(last) != Some(&pair[1]) {
            self.written.push((last, pair.map(String::from)));
        }
    }

    /// Adds the pair that `other` has at `index`, with its written form.
    pub(crate) fn push_from(&mut self, other: &Self, index: usize) {
        self.source.push_composed(other.source.get(index).unwrap_or_default());
        self.target.push_composed(other.target.get(index).unwrap_or_default());
        other.written_form(index).into_iter().for_each(|pair| self.note_written_form(pair.into()));
    }

    /// Both sides as word ids.
    pub fn tokenize(&self, tokenizer: &dyn Tokenizer) -> Bitext {
        let (source, target) =
            rayon::join(|| self.source.tokenize(tokenizer), || self.target.tokenize(tokenizer));
        Bitext::new(source, target).expect("a corpus's sides have the same length")
    }
}
