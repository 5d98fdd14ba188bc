//! The HMM's transitions: weights for jump widths, normalised over the positions of a sentence.

use serde::{Deserialize, Serialize};
use tolmach_core::WordId;

use super::widths::{self, WIDEST, Widths, bucket};
use crate::matrix::{LANES, Matrix};
use crate::simd::Simd;
use crate::vectors::Vectors;

/// How far a row of weights is padded on either side, so that any block is one load from it.
const REACH: isize = WIDEST + LANES as isize;

/// How many stems have weights of their own.
const COMMON_STEMS: usize = 200;

/// The pseudo-count that smooths an origin's own weights towards the shared ones.
const PRIOR_STRENGTH: f32 = 3.0;

/// Weights that all origins share, and perhaps weights of their own for the start of the sentence
/// and for the commonest stems (He, 2007).
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Vec<Widths>", into = "Vec<Widths>")]
pub(crate) struct Jumps {
    /// The start's, then each common stem's, and last the shared ones; or those alone.
    origins: Vec<Widths>,
    padded: Vec<[f32; 2 * REACH as usize]>,
}

impl From<Vec<Widths>> for Jumps {
    fn from(origins: Vec<Widths>) -> Self {
        let pad =
            |widths: &Widths| std::array::from_fn(|index| widths.0[bucket(index as isize - REACH)]);
        Self { padded: origins.iter().map(pad).collect(), origins }
    }
}

impl From<Jumps> for Vec<Widths> {
    fn from(jumps: Jumps) -> Self {
        jumps.origins
    }
}

impl Default for Jumps {
    fn default() -> Self {
        vec![Widths::around(1)].into()
    }
}

impl Jumps {
    pub(super) fn with_own_weights_for_words(mut self, is_wanted: bool) -> Self {
        let shared = self.origins[self.origins.len() - 1];
        if is_wanted {
            self.origins.resize(COMMON_STEMS + 2, shared);
        } else {
            self.origins = vec![shared];
        }
        self.origins.into()
    }

    pub(super) fn is_valid(&self) -> bool {
        !self.origins.is_empty()
    }

    pub(super) fn statistics(&self) -> usize {
        self.origins.len() * widths::STATISTICS
    }

    /// The weight of a jump of `distance` positions from a word with this stem.
    pub(crate) fn weight(&self, stem: WordId, distance: isize) -> f32 {
        self.origins[self.row_of(stem)].0[bucket(distance)]
    }

    #[inline(always)]
    fn row_of(&self, stem: WordId) -> usize {
        (stem.index() + 1).min(self.origins.len() - 1)
    }

    /// The weights that apply at `from`, and the distance from there to position 0. The index
    /// after the last word is the sentence's start as an origin, and its end as a destination.
    #[inline(always)]
    fn origin(&self, given: &[WordId], from: usize) -> (usize, isize) {
        match given.get(from) {
            Some(word) => (self.row_of(*word), -(from as isize)),
            None => (0, 1),
        }
    }

    /// Sets `transitions[from][to]`.
    #[inline(always)]
    pub(super) fn fill<S: Simd>(
        &self,
        vectors: Vectors<S>,
        given: &[WordId],
        transitions: &mut Matrix,
        mask: &mut Matrix,
    ) {
        let size = given.len() + 1;
        transitions.reshape(size, size);
        mask.reset(1, size);
        mask[0][..size].fill(1.0);
        for from in 0..size {
            let (origin, first) = self.origin(given, from);
            let row = transitions.row_mut(from);
            for (index, block) in row.iter_mut().enumerate() {
                let start = (first + (index * LANES) as isize).clamp(-REACH, WIDEST) + REACH;
                block.0.copy_from_slice(&self.padded[origin][start as usize..][..LANES]);
            }
            vectors.multiply(row, mask.row(0));
            vectors.scale(row, 1.0 / vectors.sum(row));
        }
    }

    /// Adds one sentence's expected number of each transition to `counts`.
    pub(super) fn count(
        &self,
        given: &[WordId],
        taken: &Matrix,
        transitions: &Matrix,
        counts: &mut [u64],
    ) {
        for from in 0..=given.len() {
            let (origin, first) = self.origin(given, from);
            let counts = &mut counts[origin * widths::STATISTICS..];
            Widths::count(first, &taken[from][..=given.len()], &transitions[from], counts);
        }
    }

    pub(super) fn reestimate(&mut self, counts: &[u64]) {
        let last = self.origins.len() - 1;
        let counts: Vec<&[u64]> = counts.chunks(widths::STATISTICS).collect();
        let shared = self.origins[last].reestimated(counts[last], self.origins[last], 1.0);
        let own = |(widths, counts): (&Widths, &&[u64])| {
            widths.reestimated(counts, shared, PRIOR_STRENGTH)
        };
        *self = self.origins[..last]
            .iter()
            .zip(&counts)
            .map(own)
            .chain([shared])
            .collect::<Vec<_>>()
            .into();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::Portable;

    #[test]
    fn transitions_are_the_normalised_weights() {
        let row =
            |origin: usize| Widths(std::array::from_fn(|at| 1.0 + (at * (origin + 2) % 7) as f32));
        let jumps = Jumps::from(Vec::from_iter((0..4).map(row)));
        let given = Vec::from_iter((0..40).map(|position| WordId(position % 5)));
        let [mut transitions, mut mask] = <[Matrix; 2]>::default();
        jumps.fill(Vectors(Portable {}), &given, &mut transitions, &mut mask);
        for (from, &stem) in given.iter().enumerate() {
            let weight = |to: usize| jumps.weight(stem, to as isize - from as isize);
            let total: f32 = (0..=given.len()).map(weight).sum();
            for to in 0..=given.len() {
                assert!((transitions[from][to] - weight(to) / total).abs() < 1e-6, "{from} {to}");
            }
        }
    }
}
