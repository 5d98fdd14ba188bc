//! How well a phrase pair is attested: how often it was seen, and how much of it is linked.

use std::ops::Range;

use tolmach_core::{
    Alignment, Feature, Link, OccurrenceClassifier, PhraseFeature, PhrasePair, PhraseStatistic,
    PhraseTable, Span, Tally, WordId,
};

use crate::Entry;

/// Gives a table one column: how often each pair was extracted.
#[derive(Clone, Copy, Debug, Default)]
pub struct PairCounts;

impl PhraseStatistic for PairCounts {
    fn name(&self) -> &str {
        Evidence::NAME
    }

    fn events(&self) -> usize {
        1
    }

    fn classifier<'a>(
        &'a self,
        _: &'a Alignment,
        _: usize,
        _: usize,
    ) -> Box<dyn OccurrenceClassifier + 'a> {
        Box::new(EveryOccurrence)
    }

    fn estimate(&self, counts: &[u32], column: &mut [f32]) {
        column.iter_mut().zip(counts).for_each(|(value, &count)| *value = count as f32);
    }
}

struct EveryOccurrence;

impl OccurrenceClassifier for EveryOccurrence {
    fn classify(&self, _: Span, _: Span) -> u32 {
        1
    }
}

/// Five values: whether a pair was seen once, the reciprocal and the logarithm of its count, and
/// its unlinked source and target words.
///
/// Tuning so finds how far to discount rare pairs, which smoothing would settle in advance.
#[derive(Clone, Debug)]
pub struct Evidence {
    columns: Range<usize>,
}

impl Evidence {
    /// The name of the feature, and of its column.
    pub const NAME: &str = Entry::COUNT_COLUMN;

    /// The feature for `table`, if it has the column of [`PairCounts`].
    pub fn new(table: &dyn PhraseTable) -> Option<Self> {
        Some(Self { columns: table.columns(Self::NAME)? })
    }
}

impl Feature for Evidence {
    fn name(&self) -> &str {
        Evidence::NAME
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![-0.6, -0.7, 0.0, -0.1, 0.3]
    }
}

impl PhraseFeature for Evidence {
    fn score(&self, source: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        let Some(&[log_count]) = pair.scores(self.columns.clone()) else { return };
        let unlinked = |length: usize, position: fn(Link) -> usize| {
            let is_unlinked = |&at: &usize| pair.links().iter().all(|&link| position(link) != at);
            (0..length).filter(is_unlinked).count() as f32
        };
        tally.add(0, f32::from(log_count == 0.0));
        tally.add(1, (-log_count).exp());
        tally.add(2, log_count);
        tally.add(3, unlinked(source.len(), Link::source));
        tally.add(4, unlinked(pair.target().len(), Link::target));
    }
}
