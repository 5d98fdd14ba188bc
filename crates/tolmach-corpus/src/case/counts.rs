//! What casing is learned from.

use serde::{Deserialize, Serialize};
use tolmach_core::{Merge, Text, WordCounts};

use super::SentenceStarts;

/// How a text uses capitals. Those of the parts of a text [merge](Merge) to those of the whole.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct CaseCounts {
    words: WordCounts,
    /// The same words, counted only away from the start of a sentence.
    pub(super) inner: WordCounts,
    /// How many lines have a first word that starts with a capital, and with a small letter.
    pub(super) first_letters: [usize; 2],
}

impl CaseCounts {
    /// Counts one part of a text. `place` orders the parts, as for [`WordCounts::of`].
    #[must_use]
    pub fn of(place: usize, part: &Text) -> Self {
        let words = Vec::from_iter(part.vocabulary().words());
        let (mut inner, mut first_letters) = (vec![0; words.len()], [0; 2]);
        for sentence in part.sentences() {
            let mut starts = SentenceStarts::new();
            for word in sentence {
                inner[word.index()] += u64::from(!starts.begins(words[word.index()]));
            }
            let mut spelled = sentence.iter().map(|word| words[word.index()]);
            let first =
                spelled.find(|word| word.contains(char::is_alphanumeric)).unwrap_or_default();
            first_letters.merge(
                [char::is_uppercase, char::is_lowercase].map(|case| first.starts_with(case).into()),
            );
        }
        let inner = WordCounts::new(place, part.vocabulary().clone(), inner);
        Self { words: WordCounts::of(place, part), inner, first_letters }
    }

    /// The words, as they are written.
    #[must_use]
    pub fn words(&self) -> &WordCounts {
        &self.words
    }
}

impl Merge for CaseCounts {
    fn merge(&mut self, other: Self) {
        self.words.merge(other.words);
        self.inner.merge(other.inner);
        self.first_letters.merge(other.first_letters);
    }
}
