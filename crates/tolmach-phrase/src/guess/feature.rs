//! Weighing a guess against a copy.

use std::ops::Range;

use tolmach_core::{Feature, PhraseFeature, PhrasePair, Tally, WordId};

use crate::Table;

/// Three values of a [`GuessingTable`](crate::GuessingTable)'s guess: 1, 1 if a copy would be in a
/// foreign script, and the share of letters in which the two source words differ.
#[derive(Clone, Debug)]
pub struct Guess {
    /// A guess carries these values after its table's own columns.
    columns: Range<usize>,
}

impl Guess {
    /// The name of the feature.
    pub const NAME: &str = "guess";

    /// The feature for guesses from `table`.
    #[must_use]
    pub fn new(table: &Table) -> Self {
        Self { columns: table.width()..table.width() + 3 }
    }
}

impl Feature for Guess {
    fn name(&self) -> &str {
        Self::NAME
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.0, 3.0, -4.0]
    }
}

impl PhraseFeature for Guess {
    fn score(&self, _: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        if pair.is_fallback() {
            let values = pair.scores(self.columns.clone()).unwrap_or_default();
            values.iter().enumerate().for_each(|(index, &value)| tally.add(index, value));
        }
    }
}
