//! The hypotheses of a search, with those that lost in recombination kept for n-best lists.

use std::iter::successors;
use std::ops::Index;

/// The number of the hypothesis that has translated nothing.
pub const EMPTY: u32 = 0;

/// A partial translation: an earlier one and one more option.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hypothesis {
    /// The model score so far.
    pub score: f32,
    pub(super) previous: u32,
    pub(super) option: u32,
    /// The next in a linked list of recombined hypotheses, which starts at the best of them and
    /// ends with [`EMPTY`].
    pub(super) next_recombined: u32,
}

/// Numbered hypotheses. Options are numbers too, which only the decoder interprets.
///
/// Indexing panics on a number that the lattice did not give out.
#[derive(Clone, Debug)]
pub struct Lattice(Vec<Hypothesis>);

impl Default for Lattice {
    /// With only the hypothesis [`EMPTY`].
    fn default() -> Self {
        Self(vec![Hypothesis::default()])
    }
}

impl Lattice {
    /// The number of hypotheses.
    #[inline]
    #[must_use]
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Adds a hypothesis, and gives its number.
    #[inline]
    pub fn push(&mut self, previous: u32, option: usize, score: f32) -> u32 {
        self.0.push(Hypothesis { score, previous, option: option as u32, next_recombined: EMPTY });
        self.0.len() as u32 - 1
    }

    /// Recombines `new` with `old`, which has the same state. Gives whether `new` scores higher.
    #[inline]
    pub fn recombine(&mut self, old: u32, new: u32) -> bool {
        let wins = self[new].score > self[old].score;
        self.0[new as usize].next_recombined = if wins {
            old
        } else {
            std::mem::replace(&mut self.0[old as usize].next_recombined, new)
        };
        wins
    }

    /// The options that lead to `last`, in order.
    #[must_use]
    pub fn path(&self, last: u32) -> Vec<u32> {
        let back = self.chain(last, |hypothesis| hypothesis.previous);
        let mut options: Vec<u32> = back.map(|hypothesis| self[hypothesis].option).collect();
        options.reverse();
        options
    }

    pub(super) fn chain(
        &self,
        first: u32,
        next: fn(&Hypothesis) -> u32,
    ) -> impl Iterator<Item = u32> {
        successors(Some(first), move |&number| Some(next(&self[number])))
            .take_while(|&number| number != EMPTY)
    }
}

impl Index<u32> for Lattice {
    type Output = Hypothesis;

    #[inline]
    fn index(&self, number: u32) -> &Hypothesis {
        &self.0[number as usize]
    }
}
