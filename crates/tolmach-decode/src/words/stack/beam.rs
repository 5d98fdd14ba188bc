//! The pruned search. Each number of covered source words has two stacks, the second for the
//! hypotheses that have just inserted a word, which would otherwise lose to those that have not.

use hashbrown::{HashMap, hash_map::Entry};
use tolmach_core::search::{EMPTY, Lattice};
use tolmach_core::{LanguageModel, Translation};

use super::space::{BOUNDARY, Partial, Space};
use crate::words::sentence::NULL;

/// Extending a hypothesis scores many options, so a stack holds this much less than the pop limit.
const POPS_PER_HYPOTHESIS: usize = 4;

struct Stack<State> {
    /// The best hypothesis at each partial translation, and a guess at its final score.
    members: HashMap<Partial<State>, (u32, f32)>,
    /// No hypothesis that ranks below this can be among the best any more.
    floor: f32,
}

/// Up to `count` translations that differ in their words, and at least one.
///
/// A channel that looks at the target's length is told that it is the source's.
pub(super) fn search<L: LanguageModel>(
    space: &Space<'_, L>,
    pop_limit: usize,
    count: usize,
) -> Vec<Translation> {
    let (sentence, size) = (space.sentence, pop_limit.div_ceil(POPS_PER_HYPOTHESIS));
    let one_more_spurious = space.null_scores.get(1).map_or(0.0, |one| one - space.null_scores[0]);
    let shares = space.best_shares(|slot, isolated| {
        isolated
            + if slot.word == NULL { one_more_spurious } else { sentence.language_guess(slot.word) }
    });
    let covered_worth: Vec<f32> = space
        .options
        .iter()
        .map(|(slot, _)| slot.generates.iter().map(|at| shares[at]).sum())
        .collect();

    let mut lattice = Lattice::default();
    let empty = || Stack { members: HashMap::new(), floor: f32::NEG_INFINITY };
    let mut stacks: Vec<Stack<L::State>> = (0..2 * (sentence.len() + 1)).map(|_| empty()).collect();
    let (score, start) = space.start(sentence.len());
    stacks[0].members.insert(start, (lattice.push(EMPTY, BOUNDARY, score), 0.0));
    let mut best = None;
    for index in 0..stacks.len() {
        for (from, (hypothesis, rank)) in std::mem::replace(&mut stacks[index], empty()).best(size)
        {
            let so_far = lattice[hypothesis].score;
            if space.is_complete(&from) {
                let end = lattice.push(
                    hypothesis,
                    BOUNDARY,
                    so_far + sentence.end_score(from.context.language),
                );
                best = best.filter(|&old| !lattice.recombine(old, end)).or(Some(end));
            }
            for option in space.options_after(&from) {
                let (score, next) = space.extend(&from, option);
                let rank = rank + score - covered_worth[option];
                let stack = &mut stacks[2 * next.covered.len() + usize::from(next.has_inserted)];
                if rank >= stack.floor || stack.members.is_empty() {
                    let new = lattice.push(hypothesis, option, so_far + score);
                    stack.admit(next, (new, rank), &mut lattice, size);
                }
            }
        }
    }
    let words = |option: u32| {
        Some(space.options[option as usize].0)
            .filter(|slot| slot.is_word())
            .map(|slot| slot.word)
            .into_iter()
    };
    let best = best.expect("the first gap can always be covered");
    lattice
        .best_paths(best, count, true, words)
        .iter()
        .map(|path| space.translation(path))
        .collect()
}

impl<State: Copy + Eq + std::hash::Hash> Stack<State> {
    fn admit(
        &mut self,
        partial: Partial<State>,
        new: (u32, f32),
        lattice: &mut Lattice,
        size: usize,
    ) {
        match self.members.entry(partial) {
            Entry::Occupied(mut old) if lattice.recombine(old.get().0, new.0) => {
                *old.get_mut() = new
            }
            Entry::Occupied(_) => {}
            Entry::Vacant(free) => drop(free.insert(new)),
        }
        if self.members.len() / 2 >= size {
            let kept = self.best(size);
            self.floor = kept.last().map_or(self.floor, |&(_, (_, rank))| rank);
            self.members.extend(kept);
        }
    }

    /// Empties the stack, and gives its best in an order that does not depend on the hashing.
    fn best(&mut self, size: usize) -> Vec<(Partial<State>, (u32, f32))> {
        let mut members: Vec<_> = self.members.drain().collect();
        members.sort_unstable_by(|(_, a), (_, b)| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        members.truncate(size);
        members
    }
}
