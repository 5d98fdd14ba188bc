//! A table's own scores as a decoder feature.

use std::ops::Range;

use tolmach_core::{Feature, PhraseFeature, PhrasePair, PhraseTable, Tally, WordId};

/// The logarithms in one named group of a table's columns. A copied word scores 0 in each.
#[derive(Clone, Debug)]
pub struct TableScores {
    name: String,
    columns: Range<usize>,
}

impl TableScores {
    /// The feature for the group `name`, such as [`Table::TRANSLATION`](crate::Table::TRANSLATION),
    /// if `table` has it.
    pub fn new(table: &dyn PhraseTable, name: &str) -> Option<Self> {
        Some(Self { name: name.to_owned(), columns: table.columns(name)? })
    }
}

impl Feature for TableScores {
    fn name(&self) -> &str {
        &self.name
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.2; self.columns.len()]
    }
}

impl PhraseFeature for TableScores {
    fn score(&self, _source: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        let scores = pair.scores(self.columns.clone()).unwrap_or_default();
        scores.iter().enumerate().for_each(|(index, &score)| tally.add(index, score));
    }
}
