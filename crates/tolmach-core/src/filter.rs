//! Filtering training pairs by their length and length ratio.

use serde::{Deserialize, Serialize};

use crate::{Bitext, Merge};

/// Limits on the lengths of training pairs, in tokens.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LengthFilter {
    /// The longest sentence to keep. The default is 200.
    pub max_length: usize,
    /// How many times as long as the other one side may be. The default is 9.
    pub max_ratio: f64,
}

impl Default for LengthFilter {
    fn default() -> Self {
        Self { max_length: 200, max_ratio: 9.0 }
    }
}

impl LengthFilter {
    /// Sorts the pairs of `bitext` into those to keep and those to leave out.
    #[must_use]
    pub fn apply(&self, bitext: &Bitext) -> FilterReport {
        let mut report = FilterReport::default();
        for index in 0..bitext.len() {
            let (source, target) = bitext.pair(index);
            let group = if self.keeps([source.len(), target.len()]) {
                &mut report.kept
            } else if source.is_empty() || target.is_empty() {
                &mut report.empty
            } else if source.len().max(target.len()) > self.max_length {
                &mut report.too_long
            } else {
                &mut report.lopsided
            };
            group.push(index);
        }
        report
    }

    /// Whether it keeps a pair whose sides have these lengths.
    #[must_use]
    pub fn keeps(&self, [source, target]: [usize; 2]) -> bool {
        let (shorter, longer) = (source.min(target), source.max(target));
        let is_lopsided = longer as f64 > self.max_ratio * shorter as f64;
        shorter > 0 && longer <= self.max_length && !is_lopsided
    }
}

/// Which pairs a [`LengthFilter`] kept, and why it left out the others, by index from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FilterReport {
    /// Pairs within the limits.
    pub kept: Vec<usize>,
    /// Pairs with an empty side.
    pub empty: Vec<usize>,
    /// Pairs with a side over the length limit.
    pub too_long: Vec<usize>,
    /// Pairs over the ratio limit.
    pub lopsided: Vec<usize>,
}

impl FilterReport {
    /// A sentence that tells the user what was left out, if anything was.
    #[must_use]
    pub fn warning(&self) -> Option<String> {
        self.counts(0).warning()
    }

    /// Its counts, for a part of a corpus that starts at the pair `first`.
    #[must_use]
    pub fn counts(&self, first: usize) -> FilterCounts {
        let count = |pairs: &Vec<usize>| {
            (pairs.len(), pairs.first().map_or(usize::MAX, |pair| first + pair))
        };
        let left_out = [&self.empty, &self.too_long, &self.lopsided].map(count);
        FilterCounts { kept: self.kept.len(), left_out }
    }
}

/// How many pairs a [`LengthFilter`] kept, and how many it left out for each reason.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FilterCounts {
    kept: usize,
    /// By reason: how many, and the first.
    left_out: [(usize, usize); 3],
}

impl FilterCounts {
    /// The number of pairs within the limits.
    #[must_use]
    pub fn kept(&self) -> usize {
        self.kept
    }

    /// The number of all pairs.
    #[must_use]
    pub fn total(&self) -> usize {
        self.kept + self.left_out.iter().map(|&(count, _)| count).sum::<usize>()
    }

    /// A sentence that tells the user what was left out, if anything was.
    #[must_use]
    pub fn warning(&self) -> Option<String> {
        const REASONS: [&str; 3] =
            ["with an empty side", "too long", "with sides too unequal in length"];
        let describe = |(&(count, first), why): (&(usize, usize), &str)| {
            (count > 0).then(|| format!("{count} {why} (first at line {})", first + 1))
        };
        let reasons = Vec::from_iter(self.left_out.iter().zip(REASONS).filter_map(describe));
        let (left_out, total) = (self.total() - self.kept, self.total());
        (left_out > 0).then(|| {
            format!("{left_out} of {total} pairs are left out of training: {}", reasons.join(", "))
        })
    }
}

impl Merge for FilterCounts {
    fn merge(&mut self, other: Self) {
        self.kept += other.kept;
        for (own, (count, first)) in self.left_out.iter_mut().zip(other.left_out) {
            *own = (own.0 + count, own.1.min(first));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pair_is_kept_or_given_one_reason() {
        let words = |count| "w ".repeat(count);
        let lengths = [(1, 9), (0, 3), (1, 10), (200, 200), (201, 2), (4, 0)];
        let bitext =
            Bitext::from_tokenized(lengths.map(|(source, target)| (words(source), words(target))));
        let report = LengthFilter::default().apply(&bitext);
        assert_eq!(report.kept, [0, 3]);
        assert_eq!(
            report.warning().unwrap(),
            "4 of 6 pairs are left out of training: 2 with an empty side (first at line 2), \
             1 too long (first at line 5), 1 with sides too unequal in length (first at line 3)"
        );
    }
}
