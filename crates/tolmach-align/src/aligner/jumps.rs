//! The jump weights that an HMM aligner learned.

use tolmach_core::WordId;

use super::Aligner;
use crate::Direction;
use crate::positions::{Jumps, Positions};

impl Aligner {
    /// The HMM's weight for moving the alignment by `jump` positions from `word`; 1 is a move to the
    /// next word. `word` is a source word for [`Direction::Forward`], and a target word for
    /// [`Direction::Reverse`].
    ///
    /// A transition's probability is its weight divided by the sum over the sentence's positions
    /// and its end. Jumps of 15 or more to one side share a weight. The joint model has separate
    /// weights for the 200 commonest stems; in the plain HMM, all words have the same.
    ///
    /// `None` for [`Direction::Both`], for a direction that was not trained, and for other models.
    #[must_use]
    pub fn jump_weight(&self, direction: Direction, word: &str, jump: isize) -> Option<f32> {
        let (jumps, stems) = self.jumps_from(direction, &[word])?;
        Some(jumps.weight(stems[0], jump))
    }

    /// One direction's jump model, and the stems of `words` on its given side.
    pub(super) fn jumps_from(
        &self,
        direction: Direction,
        words: &[&str],
    ) -> Option<(&Jumps, Vec<WordId>)> {
        let side = match direction {
            Direction::Both => return None,
            Direction::Forward => 0,
            Direction::Reverse => 1,
        };
        let Positions::Markov(jumps) = self.parameters.positions[side].as_ref()? else {
            return None;
        };
        Some((jumps, self.stems.ids(side, words.iter().copied())))
    }
}
