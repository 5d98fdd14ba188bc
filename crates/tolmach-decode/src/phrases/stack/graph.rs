//! The hypotheses of one sentence, and their recombination.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::{HashTable, hash_table::Entry};
use tolmach_core::search::{EMPTY, Lattice};
use tolmach_core::{Coverage, Step};

use super::ordered;
use crate::features::Batch;
use crate::phrases::model::Scorers;
use crate::phrases::options::Options;
use crate::phrases::place::Place;

/// The best hypothesis among those that no later step can tell apart.
#[derive(Clone, Copy)]
pub(super) struct Survivor {
    pub(super) hypothesis: u32,
    pub(super) score: f32,
}

/// The survivors that cover some number of words, by place and then best first.
pub(super) struct Stack {
    survivors: Vec<Survivor>,
    /// Each place, and where its survivors start.
    places: Vec<(Place, usize)>,
}

impl Stack {
    /// The stack of the hypothesis that has translated nothing.
    pub(super) fn start() -> Self {
        Self {
            survivors: vec![Survivor { hypothesis: EMPTY, score: 0.0 }],
            places: vec![(Place::default(), 0)],
        }
    }

    pub(super) fn groups(&self) -> impl Iterator<Item = (Place, &[Survivor])> {
        let ends =
            self.places.iter().skip(1).map(|&(_, start)| start).chain([self.survivors.len()]);
        self.places
            .iter()
            .zip(ends)
            .map(|(&(place, start), end)| (place, &self.survivors[start..end]))
    }

    pub(super) fn first(&self) -> Survivor {
        self.survivors[0]
    }
}

pub(super) struct Graph<'a> {
    pub(super) options: &'a Options<'a>,
    pub(super) scorers: Scorers<'a>,
    pub(super) lattice: Lattice,
    /// The steps into the stack that is being filled, and the best of them for each state.
    batch: Batch<'a>,
    winners: Vec<u32>,
    by_state: HashTable<u32>,
}

impl<'a> Graph<'a> {
    pub(super) fn new(options: &'a Options<'a>, scorers: Scorers<'a>) -> Self {
        let (batch, winners, by_state) = Default::default();
        Self { options, scorers, lattice: Lattice::default(), batch, winners, by_state }
    }

    /// A cheap guess at the score of extending `from` by `option`.
    #[inline]
    pub(super) fn anticipate(&self, from: Survivor, option: usize, coverage: Coverage) -> f32 {
        let step = self.options.step(option, coverage);
        let anticipated =
            self.scorers.iter().map(|scorer| scorer.anticipate(from.hypothesis as usize, &step));
        from.score + self.options.scores[option].total() + anticipated.sum::<f32>()
    }

    /// For each step from a hypothesis, cheap guesses at what search features will charge for it,
    /// and later.
    pub(super) fn guess_all(&self, steps: &[(u32, Step<'_>)], guesses: &mut Vec<[f32; 2]>) {
        guesses.clear();
        guesses.resize(steps.len(), [0.0; 2]);
        self.scorers.iter().for_each(|scorer| scorer.guess_all(steps, guesses));
    }

    /// The hypothesis that takes just these steps, outside any stack.
    pub(super) fn follow(&mut self, steps: &[Step<'_>]) -> Survivor {
        steps.iter().fold(Survivor { hypothesis: EMPTY, score: 0.0 }, |from, step| {
            let scores = self
                .scorers
                .iter_mut()
                .map(|scorer| scorer.extend(from.hypothesis as usize, step, false));
            let score = from.score + self.options.scores[step.index].exact + scores.sum::<f32>();
            Survivor { hypothesis: self.lattice.push(from.hypothesis, step.index, score), score }
        })
    }

    /// Adds the extension of `from` by `option` to the stack that is being filled.
    #[inline]
    pub(super) fn propose(&mut self, from: Survivor, option: usize, coverage: Coverage) {
        let step = self.options.step(option, coverage);
        self.batch.from.push(from.hypothesis);
        self.batch.scores.push(from.score + self.options.scores[option].exact);
        self.batch
            .hashes
            .push(FixedState::default().hash_one((coverage.window(), step.option.span.end())));
        self.batch.steps.push(step);
    }

    /// Scores all that were proposed, and the end of the sentence if this stack `is_last`.
    pub(super) fn take_stack(&mut self, is_last: bool) -> Stack {
        self.scorers.iter_mut().for_each(|scorer| scorer.extend_all(&mut self.batch, is_last));
        let first = self.lattice.count() as u32;
        for ((&from, step), &score) in
            self.batch.from.iter().zip(&self.batch.steps).zip(&self.batch.scores)
        {
            self.lattice.push(from, step.index, score);
        }
        self.recombine(first, is_last);

        let Batch { from, steps, scores, hashes } = &mut self.batch;
        let key = |index: u32| {
            let place = Place::after_step(&steps[index as usize]);
            let rest =
                u64::from(place.last_end) << 32 | u64::from(!ordered(scores[index as usize]));
            (u128::from(place.coverage.window()) << 64 | u128::from(rest), index)
        };
        let mut order = Vec::from_iter(self.winners.drain(..).map(key));
        order.sort_unstable_by_key(|&(key, _)| key);
        let mut stack = Stack { survivors: Vec::with_capacity(order.len()), places: Vec::new() };
        for alike in order.chunk_by(|a, b| a.0 >> 32 == b.0 >> 32) {
            stack
                .places
                .push((Place::after_step(&steps[alike[0].1 as usize]), stack.survivors.len()));
            let survivor = |&(_, index): &(u128, u32)| Survivor {
                hypothesis: first + index,
                score: scores[index as usize],
            };
            stack.survivors.extend(alike.iter().map(survivor));
        }
        from.clear();
        steps.clear();
        scores.clear();
        hashes.clear();
        stack
    }

    /// Finds the winners of the batch, whose hypotheses are numbered from `first`.
    fn recombine(&mut self, first: u32, is_last: bool) {
        let (Batch { steps, hashes, .. }, winners) = (&self.batch, &mut self.winners);
        // Finished translations have no future, so they all recombine.
        let hash_of = |index: u32| if is_last { 0 } else { hashes[index as usize] };
        let place_of = |index: u32| Place::after_step(&steps[index as usize]);
        self.by_state.clear();
        for new in 0..steps.len() as u32 {
            let is_alike = |&winner: &u32| {
                let old = winners[winner as usize];
                let (a, b) = ((first + old) as usize, (first + new) as usize);
                is_last
                    || hash_of(old) == hash_of(new)
                        && place_of(old) == place_of(new)
                        && self.scorers.iter().all(|scorer| scorer.have_same_state(a, b))
            };
            match self
                .by_state
                .entry(hash_of(new), is_alike, |&winner| hash_of(winners[winner as usize]))
            {
                Entry::Occupied(alike) => {
                    let old = &mut winners[*alike.get() as usize];
                    if self.lattice.recombine(first + *old, first + new) {
                        *old = new;
                    }
                }
                Entry::Vacant(free) => {
                    free.insert(winners.len() as u32);
                    winners.push(new);
                }
            }
        }
    }
}
