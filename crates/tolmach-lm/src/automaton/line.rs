//! Scoring a whole line, with reads of memory that overlap.
//!
//! From left to right, each read waits for the one before it. Instead, every word is first scored with
//! no context. Each round then scores again the words whose context has changed, and those do not wait
//! for each other. A state depends only on the last few words, so there are as many rounds as orders.

use std::hint::{black_box, select_unpredictable};

use super::{Automaton, filter_bit, first_probe, step};
use crate::ngrams::{NgramState, Symbol};

impl Automaton {
    /// The sum of the scores that [`step`](Self::step) gives from left to right, to the bit.
    pub(crate) fn score_line(&self, start: NgramState, symbols: &[Symbol]) -> f32 {
        let (contexts, transitions) = (&self.contexts[..], &self.transitions[..]);
        let alone = |&symbol: &Symbol| step(contexts, transitions, NgramState::ROOT, symbol);
        let mut steps = Vec::from_iter(symbols.iter().map(alone));
        let states = std::iter::once(start).chain(steps.iter().map(|step| step.1));
        // Positions, each with its new state.
        let mut changed = Vec::from_iter((0..symbols.len()).zip(states));
        while !changed.is_empty() {
            self.prefetch(&changed, symbols);
            let mut kept = 0;
            for index in 0..changed.len() {
                let (at, state) = changed[index];
                let (score, next) = step(contexts, transitions, state, symbols[at]);
                changed[kept] = (at + 1, next);
                kept += usize::from(next != steps[at].1 && at + 1 < symbols.len());
                steps[at] = (score, next);
            }
            changed.truncate(kept);
        }
        steps.iter().fold(0.0, |total, step| total + step.0)
    }

    /// Reads each state, and then where its search will start. The loops are short and have no branch
    /// that is hard to predict, so the processor runs far ahead in them.
    fn prefetch(&self, searches: &[(usize, NgramState)], symbols: &[Symbol]) {
        let (contexts, transitions) = (&self.contexts[..], &self.transitions[..]);
        let pair = |state: NgramState| contexts.get(state.0 as usize..)?.first_chunk::<2>();
        let mut read = 0;
        for [context, following] in searches.iter().filter_map(|search| pair(search.1)) {
            read ^= context.filter ^ following.first_slot;
        }
        for &(at, state) in searches {
            let Some([context, following]) = pair(state) else { continue };
            let slots = following.first_slot.wrapping_sub(context.first_slot) as usize;
            let slot = context.first_slot.wrapping_add(first_probe(slots, symbols[at]) as u32);
            let may_follow = context.filter & filter_bit(symbols[at]) != 0;
            let slot = select_unpredictable(may_follow, slot as usize, 0);
            read ^= transitions.get(slot).map_or(0, |transition| transition.symbol);
        }
        black_box(read);
    }
}
