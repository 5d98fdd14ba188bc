//! The HMM's transitions: a weight for each jump width, normalised over where a sentence allows.

use serde::{Deserialize, Serialize};

use crate::matrix::Matrix;
use crate::train::fixed;

/// Jumps at least this wide share one weight.
const WIDEST: isize = 15;
const BUCKETS: usize = 2 * WIDEST as usize + 1;

/// Keeps every path possible, and clear of denormal numbers.
const MIN_WEIGHT: f32 = 1e-6;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Jumps {
    weights: [f32; BUCKETS],
}

impl Default for Jumps {
    /// A mild preference for the next word.
    fn default() -> Self {
        let width = |bucket: usize| (bucket as isize - WIDEST - 1).abs() as f32;
        Self { weights: std::array::from_fn(|bucket| 1.0 / (1.0 + width(bucket))) }
    }
}

/// From index `length`, a path leaves the sentence's start; to it, the path reaches the end.
fn bucket(from: usize, to: usize, length: usize) -> usize {
    let from = if from == length { -1 } else { from as isize };
    ((to as isize - from).clamp(-WIDEST, WIDEST) + WIDEST) as usize
}

impl Jumps {
    /// For each bucket, how often it was taken, and how often the model expected it to be.
    pub(super) const STATISTICS: usize = 2 * BUCKETS;

    /// Sets `transitions[from][to]` for a given sentence of `length` words.
    pub(super) fn fill(&self, transitions: &mut Matrix, length: usize) {
        transitions.reset(length + 1, length + 1);
        for from in 0..=length {
            let row = &mut transitions[from][..=length];
            (0..=length).for_each(|to| row[to] = self.weights[bucket(from, to, length)]);
            let scale = 1.0 / row.iter().sum::<f32>();
            row.iter_mut().for_each(|weight| *weight *= scale);
        }
    }

    /// Adds one sentence's expected number of each transition to `counts`.
    pub(super) fn count(taken: &Matrix, transitions: &Matrix, length: usize, counts: &mut [u64]) {
        let mut sums = [[0.0; 2]; BUCKETS];
        for from in 0..=length {
            let departures: f32 = taken[from].iter().sum();
            for to in 0..=length {
                let [seen, expected] = &mut sums[bucket(from, to, length)];
                *seen += taken[from][to];
                *expected += departures * transitions[from][to];
            }
        }
        counts
            .iter_mut()
            .zip(sums.as_flattened())
            .for_each(|(count, &sum)| *count += fixed::from(sum));
    }

    /// Scales each weight by seen over expected. Unlike plain relative frequencies, this allows
    /// for the jumps that short sentences rule out, and never lowers the likelihood.
    pub(super) fn reestimate(&mut self, counts: &[u64]) {
        for (weight, &[seen, expected]) in self.weights.iter_mut().zip(counts.as_chunks().0) {
            *weight =
                (*weight * (fixed::to(seen) + 1.0) / (fixed::to(expected) + 1.0)).max(MIN_WEIGHT);
        }
    }
}
