//! Weights for distances, which a sentence normalises over the distances that it allows.

use serde::{Deserialize, Serialize};

use crate::fixed;

/// Distances at least this great share one weight.
pub(super) const WIDEST: isize = 15;
pub(super) const BUCKETS: usize = 2 * WIDEST as usize + 1;

/// For each bucket, how often it was taken, and how often the model expected it to be.
pub(super) const STATISTICS: usize = 2 * BUCKETS;

/// Keeps every path possible, and clear of denormal numbers.
const MIN_WEIGHT: f32 = 1e-6;

#[inline(always)]
pub(super) fn bucket(distance: isize) -> usize {
    (distance.clamp(-WIDEST, WIDEST) + WIDEST) as usize
}

/// The position in a sentence of `other_length` words that lies on the diagonal from `position`.
#[inline(always)]
pub(super) fn opposite(position: usize, length: usize, other_length: usize) -> isize {
    ((2 * position + 1) * other_length / (2 * length)) as isize
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Widths(pub(super) [f32; BUCKETS]);

impl Widths {
    /// A mild preference for one distance.
    pub(super) fn around(distance: isize) -> Self {
        Self(std::array::from_fn(|index| 1.0 / (1 + index.abs_diff(bucket(distance))) as f32))
    }

    /// Adds one choice among positions, the first of which is `first` away, to `counts`.
    #[inline(always)]
    pub(super) fn count(first: isize, taken: &[f32], probabilities: &[f32], counts: &mut [u64]) {
        let choices: f32 = taken.iter().sum();
        for (distance, (&taken, &probability)) in (first..).zip(taken.iter().zip(probabilities)) {
            counts[2 * bucket(distance)] += fixed::from(taken);
            counts[2 * bucket(distance) + 1] += fixed::from(choices * probability);
        }
    }

    /// Scales each weight by seen over expected. Unlike plain relative frequencies, this allows
    /// for the distances that short sentences rule out, and never lowers the likelihood.
    ///
    /// `strength` imaginary sightings of each distance pull the result towards `prior`.
    pub(super) fn reestimated(self, counts: &[u64], prior: Self, strength: f32) -> Self {
        Self(std::array::from_fn(|index| {
            let (seen, expected) = (fixed::to(counts[2 * index]), fixed::to(counts[2 * index + 1]));
            ((seen + strength) / (expected / self.0[index] + strength / prior.0[index]))
                .max(MIN_WEIGHT)
        }))
    }
}
