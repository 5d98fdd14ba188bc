//! Model 1 with a fixed preference for some jumps, which were learned from earlier links.

use serde::{Deserialize, Serialize};

use super::absolute::Prior;
use crate::matrix::Matrix;

/// Longer source sentences count as this long, and wider jumps as this wide.
const LONGEST: usize = 64;
const JUMPS: usize = 2 * LONGEST + 1;

/// Keeps every link possible.
const MIN_WEIGHT: f32 = 1e-5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Seeded {
    /// By source length from 1, and then by jump.
    weights: Vec<f32>,
    is_reverse: bool,
}

impl Seeded {
    /// For the forward direction, and for the reverse.
    pub(crate) fn both_ways(probability: impl Fn(usize, isize) -> f64) -> [Self; 2] {
        let cells = (1..=LONGEST).flat_map(|length| {
            (0..JUMPS).map(move |slot| (length, slot as isize - LONGEST as isize))
        });
        let weight = |(length, jump)| {
            let weight = probability(length, jump) as f32;
            if weight > MIN_WEIGHT { weight.min(1.0) } else { MIN_WEIGHT }
        };
        let weights: Vec<f32> = cells.map(weight).collect();
        [false, true].map(|is_reverse| Self { weights: weights.clone(), is_reverse })
    }

    pub(super) fn is_valid(&self) -> bool {
        self.weights.len() == LONGEST * JUMPS
    }
}

impl Prior for Seeded {
    #[inline(always)]
    fn fill(&self, weights: &mut Matrix, given: usize, generated: usize) {
        let (source_length, sign) = if self.is_reverse { (generated, -1) } else { (given, 1) };
        let row = &self.weights[(source_length.clamp(1, LONGEST) - 1) * JUMPS..][..JUMPS];
        for word in 0..generated {
            for (position, weight) in weights[word][..given].iter_mut().enumerate() {
                let jump = sign * (word as isize - position as isize);
                *weight = row[(jump + LONGEST as isize).clamp(0, JUMPS as isize - 1) as usize];
            }
        }
    }

    fn count(_: usize, _: usize, _: &[f32], _: &[f32], _: &mut [u64]) {}
}
