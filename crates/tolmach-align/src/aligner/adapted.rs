//! Aligning new pairs for a model that goes on learning.

use tolmach_core::{Alignment, Link};

use super::{Aligner, Piece};
use crate::Direction;
use crate::boost::Boost;
use crate::positions::Lattice;

/// The least probability of a word pair that a reduced aligner keeps.
const LEAST_KEPT: f32 = 0.003;

impl Aligner {
    /// A much smaller aligner, to keep inside another model. It lacks any ensemble, and the word pairs
    /// that are improbable in both directions.
    #[must_use]
    pub fn reduced(mut self) -> Self {
        self.ensemble.clear();
        self.parameters.lexicon.prune(LEAST_KEPT);
        self
    }

    /// The links of a pair under other word probabilities. `adapt` takes a link and this aligner's
    /// t(target | source) and t(source | target) for it, and gives those to use instead. With both
    /// directions, it always makes the [second pass](crate::Refinement::second_pass).
    pub fn align_adapted(
        &self,
        tokens: [&[&str]; 2],
        adapt: impl Fn(Link, [f32; 2]) -> [f32; 2],
    ) -> Alignment {
        let (mut lattices, mut links): ([Lattice; 2], _) = (Default::default(), Vec::new());
        for piece in Piece::cut(0, tokens.map(<[_]>::len)) {
            self.with_words(piece.of(tokens), |words| {
                let boosts = Boost::of_cognates(words.spellings, self.refined.cognate_boost);
                self.load(words, &boosts, &mut lattices);
            });
            let [source_start, target_start] = piece.starts();
            Lattice::adapt(&mut lattices, |link, probabilities| {
                adapt(link.shifted(source_start, target_start), probabilities)
            });
            self.run(self.links.direction, &mut lattices);
            if self.links.direction == Direction::Both {
                Lattice::favour_agreement(&mut lattices);
                self.run(self.links.direction, &mut lattices);
            }
            links.extend(self.choose_links(&piece, &lattices).iter().map(|scored| scored.link));
        }
        links.into_iter().collect()
    }
}
