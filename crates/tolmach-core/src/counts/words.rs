//! The vocabulary of a text that is counted in parts.

use serde::{Deserialize, Serialize};

use super::Merge;
use crate::{Text, Vocabulary, packed};

/// Words with their counts, in order of first occurrence.
///
/// ```
/// use tolmach_core::{Merge, Text, WordCounts};
///
/// let mut counts = WordCounts::of(1, &Text::from_tokenized(["a dog"]));
/// counts.merge(WordCounts::of(0, &Text::from_tokenized(["the dog"])));
/// assert_eq!(Vec::from_iter(counts.iter()), [("the", 1), ("dog", 2), ("a", 1)]);
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct WordCounts {
    vocabulary: Vocabulary,
    /// By word: the first part that has it, and its id there.
    #[serde(with = "packed")]
    firsts: Vec<[u64; 2]>,
    #[serde(with = "packed")]
    counts: Vec<u64>,
}

impl WordCounts {
    /// Counts one part of a text. `place` orders the parts, and may be the number of its first sentence.
    #[must_use]
    pub fn of(place: usize, part: &Text) -> Self {
        Self::new(place, part.vocabulary().clone(), part.frequencies())
    }

    /// The same, from the part's words and a count for each.
    #[must_use]
    pub fn new(place: usize, vocabulary: Vocabulary, mut counts: Vec<u64>) -> Self {
        counts.resize(vocabulary.len(), 0);
        let firsts = (0..vocabulary.len()).map(|id| [place as u64, id as u64]).collect();
        Self { vocabulary, firsts, counts }
    }

    /// The words, with the ids that they would have in the whole text.
    #[must_use]
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// The count of each word, by id.
    #[must_use]
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    /// Each word with its count.
    pub fn iter(&self) -> impl Iterator<Item = (&str, u64)> {
        self.vocabulary.words().zip(self.counts.iter().copied())
    }

    /// The sum of the counts.
    #[must_use]
    pub fn total(&self) -> usize {
        self.counts.iter().sum::<u64>() as usize
    }
}

impl Merge for WordCounts {
    fn merge(&mut self, other: Self) {
        let own = std::mem::take(self);
        let [mut own, mut other] =
            [&own, &other].map(|counts| counts.firsts.iter().zip(counts.iter()).peekable());
        while let Some((&first, (word, count))) = own
            .next_if(|next| other.peek().is_none_or(|rival| next <= rival))
            .or_else(|| other.next())
        {
            let id = self.vocabulary.insert(word).index();
            self.firsts.resize(self.vocabulary.len(), first);
            self.counts.resize(self.vocabulary.len(), 0);
            self.counts[id].merge(count);
        }
    }
}
