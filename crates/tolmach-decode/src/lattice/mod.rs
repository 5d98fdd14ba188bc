//! The hypotheses of a stack decoder, with those that lost in recombination kept for n-best lists.

mod n_best;

use std::iter::successors;
use std::ops::Index;

/// The number of the hypothesis that has translated nothing.
pub(crate) const EMPTY: u32 = 0;

/// A partial translation: an earlier one and one more option.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hypothesis {
    pub(crate) score: f32,
    previous: u32,
    option: u32,
    /// The next in the list of those that lost to one hypothesis in recombination, which starts at
    /// the winner and ends with [`EMPTY`].
    rival: u32,
}

pub(crate) struct Lattice(Vec<Hypothesis>);

impl Lattice {
    pub(crate) fn new() -> Self {
        Self(vec![Hypothesis::default()])
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// Adds a hypothesis, and gives its number.
    #[inline]
    pub(crate) fn push(&mut self, previous: u32, option: usize, score: f32) -> u32 {
        self.0.push(Hypothesis { score, previous, option: option as u32, rival: EMPTY });
        self.0.len() as u32 - 1
    }

    /// Merges `new` with `old` and its rivals, which have the same future; whether `new` wins.
    #[inline]
    pub(crate) fn recombine(&mut self, old: u32, new: u32) -> bool {
        let wins = self[new].score > self[old].score;
        self.0[new as usize].rival =
            if wins { old } else { std::mem::replace(&mut self.0[old as usize].rival, new) };
        wins
    }

    /// The options that lead to `last`, in order.
    pub(crate) fn path(&self, last: u32) -> Vec<u32> {
        let back = self.chain(last, |hypothesis| hypothesis.previous);
        let mut options: Vec<u32> = back.map(|hypothesis| self[hypothesis].option).collect();
        options.reverse();
        options
    }

    fn chain(&self, first: u32, next: fn(&Hypothesis) -> u32) -> impl Iterator<Item = u32> {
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
