//! The entropy of a phrase table's distributions.

mod histogram;

use serde::Serialize;
use tolmach_core::PhraseTable;

use crate::{Entry, Table};

/// A translation less likely than this is almost never used.
const UNUSABLE: f32 = 1e-5;

/// The entropy of p(e|f) over a table's commonest source phrases, in bits.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Entropy {
    /// Weighted by frequency.
    pub mean: f64,
    /// How many of the phrases lie in each of the [`BINS`](Self::BINS).
    pub histogram: [usize; Self::BINS.len()],
    /// The share of all the table's pairs whose p(e|f) is below 0.00001.
    pub unusable: f64,
    /// Commonest first.
    pub phrases: Vec<PhraseEntropy>,
}

/// One source phrase.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PhraseEntropy {
    /// Its words.
    pub phrase: String,
    /// Its count in the table. If the table has no counts, how often it occurs in the source text
    /// that the table holds: the training text, or else the source phrases end to end.
    pub frequency: f64,
    /// Of its translations.
    pub entropy: f64,
}

impl Entropy {
    /// Where each bin of the histogram starts.
    pub const BINS: [f64; 8] = [0.0, 0.01, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0];

    /// The range of each bin, such as `0.5-1`.
    #[must_use]
    pub fn bin_names() -> [String; Self::BINS.len()] {
        std::array::from_fn(|bin| match Self::BINS.get(bin + 1) {
            Some(end) => format!("{}-{end}", Self::BINS[bin]),
            None => format!("{}+", Self::BINS[bin]),
        })
    }
}

impl Table {
    /// The entropy of its `commonest` source phrases.
    #[must_use]
    pub fn entropy(&self, commonest: usize) -> Entropy {
        let frequencies = self.source_frequencies();
        let mut sources = Vec::from_iter(0..self.source_count());
        sources.sort_by(|&a, &b| frequencies[b].total_cmp(&frequencies[a]));
        let describe = |source: usize| {
            let probabilities =
                self.entries_at(source).map(|entry| f64::from(entry.probabilities()[1]));

            PhraseEntropy {
                phrase: self.source_vocabulary().spelled(self.source_phrase(source)),
                frequency: frequencies[source],
                entropy: probabilities.filter(|&p| p > 0.0).map(|p| -p * p.log2()).sum::<f64>()
                    + 0.0,
            }
        };
        let phrases = Vec::from_iter(sources.into_iter().take(commonest).map(describe));
        let (mut histogram, mut weighted, mut total) = ([0; Entropy::BINS.len()], 0.0, 0.0);
        for &PhraseEntropy { frequency, entropy, .. } in &phrases {
            histogram[Entropy::BINS[1..].partition_point(|&start| start <= entropy)] += 1;
            (weighted, total) = (weighted + frequency * entropy, total + frequency);
        }
        let unusable = self.entries().filter(|entry| entry.probabilities()[1] < UNUSABLE).count();
        Entropy {
            mean: if total > 0.0 { weighted / total } else { 0.0 },
            histogram,
            unusable: unusable as f64 / self.len().max(1) as f64,
            phrases,
        }
    }

    fn source_frequencies(&self) -> Vec<f64> {
        // A compact table does not have the text to count phrases in.
        if self.columns(Self::COUNTS).is_some() || self.is_compact() {
            let count = |source| {
                let mut entries = self.entries_at(source).peekable();
                let counted = entries.peek().and_then(Entry::counts).map(|all| all[1]);
                counted.unwrap_or_else(|| entries.map(|entry| entry.count().unwrap_or(1.0)).sum())
            };
            return (0..self.source_count()).map(|source| count(source).into()).collect();
        }
        let mut frequencies = vec![0.0; self.source_count()];
        let phrases =
            (1..=self.max_source_length()).flat_map(|length| self.source_text().windows(length));
        phrases
            .filter_map(|phrase| self.find(phrase))
            .for_each(|source| frequencies[source] += 1.0);
        frequencies
    }
}
