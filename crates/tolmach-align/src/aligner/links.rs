//! From posteriors to links.

use tolmach_core::{Alignment, Link, ScoredLink};

use super::Aligner;
use super::pieces::Piece;
use crate::positions::Lattice;
use crate::{Direction, Model, Symmetrization};

impl Aligner {
    /// The posterior of the link between source position `i` and target position `j`.
    #[inline]
    pub(super) fn confidence(&self, [forward, reverse]: &[Lattice; 2], i: usize, j: usize) -> f32 {
        let confidence = match self.links.direction {
            Direction::Forward => forward.posteriors[j][i],
            Direction::Reverse => reverse.posteriors[i][j],
            Direction::Both => (forward.posteriors[j][i] + reverse.posteriors[i][j]) / 2.0,
        };
        confidence.min(1.0)
    }

    pub(super) fn choose_links(&self, piece: &Piece, lattices: &[Lattice; 2]) -> Vec<ScoredLink> {
        let likeliest = |direction: usize| likeliest_links(lattices, direction);
        let mut threshold = self.links.threshold;
        let candidates = match (self.links.direction, self.links.symmetrization) {
            (Direction::Forward, _) => likeliest(0),
            (Direction::Reverse, _) => likeliest(1),
            (Direction::Both, None) if threshold.is_some() || self.model() == Model::Joint => {
                above(lattices, *threshold.get_or_insert(self.parameters.usual_threshold))
            }
            (Direction::Both, method) => method
                .unwrap_or(Symmetrization::GrowDiagFinalAnd)
                .apply(&likeliest(0), &likeliest(1)),
        };
        let [source_start, target_start] = piece.starts();
        let score = |link: &Link| ScoredLink {
            link: link.shifted(source_start, target_start),
            confidence: self.confidence(lattices, link.source(), link.target()),
        };
        candidates
            .iter()
            .map(score)
            .filter(|scored| threshold.is_none_or(|least| scored.confidence > least))
            .collect()
    }
}

/// Each generated word's likeliest link in one direction.
pub(super) fn likeliest_links(lattices: &[Lattice; 2], direction: usize) -> Alignment {
    let generators = lattices[direction].likeliest().into_iter().enumerate();
    let links = generators.filter_map(|(word, generator)| Some(Link::new(generator?, word)));
    links.map(|link| if direction == 0 { link } else { link.transposed() }).collect()
}

/// The links that either direction puts above `threshold`, as one must if their mean is.
fn above([forward, reverse]: &[Lattice; 2], threshold: f32) -> Alignment {
    let mut links = Vec::new();
    forward.posteriors.for_each_above(threshold, |j, i, _| links.push(Link::new(i, j)));
    reverse.posteriors.for_each_above(threshold, |i, j, _| links.push(Link::new(i, j)));
    links.into_iter().collect()
}
