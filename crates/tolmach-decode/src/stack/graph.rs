//! The hypotheses of one sentence, and their recombination.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::{HashTable, hash_table::Entry};
use tolmach_core::{Coverage, Step};

use crate::model::Scorers;
use crate::options::Options;

/// The number of the hypothesis that has translated nothing.
pub(super) const EMPTY: usize = 0;

/// A partial translation: an earlier one and one more option.
#[derive(Clone, Copy, Default)]
pub(super) struct Hypothesis {
    pub(super) score: f32,
    pub(super) previous: u32,
    option: u32,
    /// The next in the list of those that lost to one hypothesis in recombination, which starts at
    /// the winner and ends with [`EMPTY`].
    pub(super) rival: u32,
}

/// What the search itself needs to know of a hypothesis to extend it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place {
    pub(super) coverage: Coverage,
    pub(super) last_end: u32,
}

/// The best hypothesis so far among those that no future step can tell apart.
#[derive(Clone, Copy)]
pub(super) struct Survivor {
    pub(super) place: Place,
    pub(super) hypothesis: u32,
    pub(super) score: f32,
}

pub(super) struct Graph<'a> {
    pub(super) options: &'a Options<'a>,
    pub(super) scorers: Scorers<'a>,
    pub(super) hypotheses: Vec<Hypothesis>,
    /// The stack that is being filled, and the hash of each member's state with its index there.
    survivors: Vec<Survivor>,
    by_state: HashTable<(u64, u32)>,
}

impl<'a> Graph<'a> {
    pub(super) fn new(options: &'a Options<'a>, scorers: Scorers<'a>) -> Self {
        let hypotheses = vec![Hypothesis::default()];
        Self { options, scorers, hypotheses, survivors: Vec::new(), by_state: HashTable::new() }
    }

    /// A cheap guess at the score of extending `from` by `option`.
    #[inline]
    pub(super) fn anticipate(&self, from: &Survivor, option: usize, coverage: Coverage) -> f32 {
        let step = Step::new(self.options.all[option], option, coverage);
        let anticipated =
            self.scorers.iter().map(|scorer| scorer.anticipate(from.hypothesis as usize, &step));
        from.score + self.options.scores[option].total() + anticipated.sum::<f32>()
    }

    /// Scores the extension of `from` by `option`, and puts it on the stack that is being filled.
    #[inline]
    pub(super) fn extend(&mut self, from: &Survivor, option: usize, coverage: Coverage) {
        let step = Step::new(self.options.all[option], option, coverage);
        let is_last = coverage.first_gap() == self.options.sentence_length;
        let place = Place { coverage, last_end: step.option.span.end() as u32 };
        let mut hash = FixedState::default().hash_one(place);
        let mut score = from.score + self.options.scores[option].exact;
        for scorer in &mut self.scorers {
            score += scorer.extend(from.hypothesis as usize, &step, is_last, &mut hash);
        }
        let new = Survivor { place, hypothesis: self.hypotheses.len() as u32, score };
        self.hypotheses.push(Hypothesis {
            score,
            previous: from.hypothesis,
            option: option as u32,
            rival: EMPTY as u32,
        });

        // Finished translations have no future, so they all recombine.
        let hash = if is_last { 0 } else { hash };
        let is_alike = |&(other_hash, index): &(u64, u32)| {
            let old = &self.survivors[index as usize];
            let (a, b) = (old.hypothesis as usize, new.hypothesis as usize);
            is_last
                || other_hash == hash
                    && old.place == place
                    && self.scorers.iter().all(|scorer| scorer.have_same_state(a, b))
        };
        match self.by_state.entry(hash, is_alike, |&(hash, _)| hash) {
            Entry::Occupied(alike) => {
                recombine(&mut self.survivors[alike.get().1 as usize], new, &mut self.hypotheses)
            }
            Entry::Vacant(free) => {
                free.insert((hash, self.survivors.len() as u32));
                self.survivors.push(new);
            }
        }
    }

    /// Ends the stack that is being filled, and gives its survivors by place and then best first.
    pub(super) fn take_stack(&mut self) -> Vec<Survivor> {
        self.by_state.clear();
        let mut stack: Vec<Survivor> = self.survivors.drain(..).collect();
        stack.sort_unstable_by(|a, b| a.place.cmp(&b.place).then(b.score.total_cmp(&a.score)));
        stack
    }

    /// The steps of a path that is given from its last hypothesis back to its first.
    pub(super) fn steps(&self, path: &[usize]) -> Vec<Step<'a>> {
        let mut coverage = Coverage::default();
        let step = |&hypothesis: &usize| {
            let index = self.hypotheses[hypothesis].option as usize;
            let option = self.options.all[index];
            coverage = coverage.with(option.span).expect("the search took this step");
            Step::new(option, index, coverage)
        };
        path.iter().rev().map(step).collect()
    }
}

fn recombine(survivor: &mut Survivor, new: Survivor, hypotheses: &mut [Hypothesis]) {
    if new.score > survivor.score {
        hypotheses[new.hypothesis as usize].rival = survivor.hypothesis;
        *survivor = new;
    } else {
        let winner = &mut hypotheses[survivor.hypothesis as usize];
        hypotheses[new.hypothesis as usize].rival =
            std::mem::replace(&mut winner.rival, new.hypothesis);
    }
}
