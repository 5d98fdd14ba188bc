//! Changing the lexical probabilities of a sentence pair by other evidence for its links.

use tolmach_core::Link;

use super::Lattice;
use crate::grid::Grid;

/// In the second pass, a link's weight is the square root of this plus its posterior in the other
/// direction. Links with a smaller posterior than this all weigh the same.
const DOUBT: f32 = 0.02;

/// NULL weighs as much as a link with this posterior.
const NULL_POSTERIOR: f32 = 0.3;

/// NULL's weight under a guide, where a sure link has 1.
const GUIDED_NULL: f32 = 0.05;

impl Lattice {
    /// After inference, prepares each direction to favour the links that the other one found.
    pub(crate) fn favour_agreement([forward, reverse]: &mut [Self; 2]) {
        forward.favour(reverse);
        reverse.favour(forward);
    }

    /// Weights are relative to that of an improbable link, so that only a few cells change.
    fn favour(&mut self, other: &Self) {
        other.posteriors.for_each_above(DOUBT / 4.0, |given, generated, posterior| {
            self.emissions[generated][given] *= (1.0 + posterior / DOUBT).sqrt();
        });
        let null_weight = (NULL_POSTERIOR / DOUBT).sqrt();
        self.null_emissions.iter_mut().for_each(|emission| *emission *= null_weight);
        // The first pass has added them.
        self.floors[0].fill(0.0);
    }

    /// Before inference, replaces the lexical probabilities of each link in both directions.
    pub(crate) fn adapt(
        [forward, reverse]: &mut [Self; 2],
        adapt: impl Fn(Link, [f32; 2]) -> [f32; 2],
    ) {
        for i in 0..forward.given.len() {
            for j in 0..reverse.given.len() {
                let old = [
                    forward.emissions[j][i] + forward.floors[0][i],
                    reverse.emissions[i][j] + reverse.floors[0][j],
                ];
                [forward.emissions[j][i], reverse.emissions[i][j]] = adapt(Link::new(i, j), old);
            }
        }
        forward.floors[0].fill(0.0);
        reverse.floors[0].fill(0.0);
    }

    /// Before inference, multiplies each link by its weight in `guide`. The lexicon then counts half
    /// as much, since the two say much the same.
    pub(crate) fn follow(lattices: &mut [Self; 2], guide: &Grid) {
        for (lattice, guide) in lattices.iter_mut().zip([&guide.transposed(), guide]) {
            for word in 0..lattice.generated.len() {
                let row = lattice.emissions[word].iter_mut().zip(&lattice.floors[0]);
                for ((emission, floor), weight) in row.zip(&guide[word]) {
                    *emission = (*emission + floor).sqrt() * weight;
                }
                lattice.null_emissions[word] = lattice.null_emissions[word].sqrt() * GUIDED_NULL;
            }
            lattice.floors[0].fill(0.0);
        }
    }
}
