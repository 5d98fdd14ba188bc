//! Weighing a guess or a transliteration against a copy.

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

    pub(super) const VALUES: usize = 3;

    /// The feature for guesses from `table`.
    #[must_use]
    pub fn new(table: &Table) -> Self {
        Self { columns: table.width()..table.width() + Self::VALUES }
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
        add_columns(&self.columns, pair, tally);
    }
}

/// Four values of a [`GuessingTable`](crate::GuessingTable)'s transliteration: 1, its log
/// probability less the best one's, 1 if it is a known target word, and 1 if the source word starts in lower case.
#[derive(Clone, Debug)]
pub struct Transliteration {
    /// They come after those of a [`Guess`].
    columns: Range<usize>,
}

impl Transliteration {
    /// The name of the feature.
    pub const NAME: &str = "transliteration";

    /// The feature for transliterations from `table`.
    #[must_use]
    pub fn new(table: &Table) -> Self {
        let start = table.width() + Guess::VALUES;
        Self { columns: start..start + 4 }
    }
}

impl Feature for Transliteration {
    fn name(&self) -> &str {
        Self::NAME
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![2.0, 0.5, 0.0, -2.0]
    }
}

impl PhraseFeature for Transliteration {
    fn score(&self, _: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        add_columns(&self.columns, pair, tally);
    }
}

fn add_columns(columns: &Range<usize>, pair: &PhrasePair, tally: &mut impl Tally) {
    if pair.is_fallback() {
        let values = pair.scores(columns.clone()).unwrap_or_default();
        values.iter().enumerate().for_each(|(index, &value)| tally.add(index, value));
    }
}
