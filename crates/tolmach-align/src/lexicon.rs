//! The trained lexical probabilities of both directions.

use tolmach_core::{Vocabulary, WordId};

use crate::train::Pairs;

/// The probability of what was never seen together.
pub(crate) const FLOOR: f32 = 1e-7;

/// The form under which the lexicon knows `word`.
pub(crate) fn stem(word: &str, length: usize) -> String {
    word.chars().flat_map(char::to_lowercase).take(length).collect()
}

#[derive(Clone, Debug)]
pub(crate) struct Lexicon {
    pub(crate) source: Vocabulary,
    pub(crate) target: Vocabulary,
    pub(crate) pairs: Pairs,
    /// t(target | source) and t(source | target) of each pair.
    pub(crate) probabilities: Vec<[f32; 2]>,
    /// t(target | NULL) and t(source | NULL), by word.
    pub(crate) null: [Vec<f32>; 2],
}

impl Lexicon {
    pub(crate) fn get(&self, source: WordId, target: WordId) -> [f32; 2] {
        self.pairs.find(source, target).map_or([FLOOR; 2], |pair| self.probabilities[pair])
    }

    pub(crate) fn null(&self, direction: usize, word: WordId) -> f32 {
        self.null[direction].get(word.index()).copied().unwrap_or(FLOOR)
    }
}
