//! Quantising: storing each of many scores as the number of one of a few values.

use hashbrown::{HashMap, HashSet};

use super::bits::width_of;

/// Scores that have no more than this many distinct values are not rounded.
const MOST_EXACT: usize = 256;

/// The values that a column of scores is stored as, and the code of each.
#[derive(Clone, Debug)]
pub struct Codebook<Round> {
    values: Vec<f32>,
    codes: HashMap<u32, u32>,
    round: Option<Round>,
}

impl<Round: Fn(f32) -> f32> Codebook<Round> {
    /// The distinct `scores` if they are few, or else the distinct results of `round`.
    pub fn fit(scores: impl IntoIterator<Item = f32, IntoIter: Clone>, round: Round) -> Self {
        let scores = scores.into_iter();
        let mut distinct = HashSet::new();
        let are_few = scores.clone().all(|score| {
            distinct.insert(score.to_bits());
            distinct.len() <= MOST_EXACT
        });
        if !are_few {
            distinct.clear();
            scores.for_each(|score| _ = distinct.insert(round(score).to_bits()));
        }
        let mut values = Vec::from_iter(distinct.into_iter().map(f32::from_bits));
        values.sort_unstable_by(f32::total_cmp);
        let codes = values.iter().map(|value| value.to_bits()).zip(0..).collect();
        Self { values, codes, round: (!are_few).then_some(round) }
    }

    /// The code of one of the scores that it was fitted to.
    #[inline]
    pub fn code(&self, score: f32) -> u32 {
        let value = self.round.as_ref().map_or(score, |round| round(score));
        self.codes.get(&value.to_bits()).copied().unwrap_or(0)
    }

    /// The number of bits in a code.
    pub fn width(&self) -> usize {
        code_width(&self.values)
    }

    /// The value of each code, in rising order.
    pub fn values(&self) -> &[f32] {
        &self.values
    }
}

/// The number of bits in a code for one of `values`.
#[must_use]
pub fn code_width(values: &[f32]) -> usize {
    width_of(values.len().saturating_sub(1) as u64)
}
