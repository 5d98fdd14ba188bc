//! Reading the list of n-grams back out of the automaton.

use super::{Automaton, Transition};
use crate::ngrams::{Ngram, Ngrams};

impl Automaton {
    /// The n-grams that were compiled, each order sorted by context and symbol.
    pub(crate) fn list(&self) -> Ngrams {
        let mut ngrams = Ngrams::new();
        // Each state of the order below, with its index among that order's n-grams.
        let mut contexts = vec![(0, 0)];
        let mut states_start = 1;
        for order in &self.orders {
            let (mut listed, mut states) = (Vec::new(), Vec::new());
            for (state, context) in contexts {
                // An order has no more than its count, and insisting on it bounds the list in any file.
                for Transition { symbol, log_probability, next } in
                    self.followers(state).into_iter().take(order.ngrams - listed.len())
                {
                    let mut backoff = 0.0;
                    if (states_start..order.states_end).contains(&next.0) {
                        backoff = self.contexts[next.0 as usize].backoff;
                        states.push((next.0 as usize, listed.len() as u32));
                    }
                    listed.push(Ngram { context, symbol, log_probability, backoff });
                }
            }
            ngrams.push(listed);
            (contexts, states_start) = (states, order.states_end);
        }
        ngrams
    }

    fn followers(&self, state: usize) -> Vec<Transition> {
        let Some([context, following, ..]) = self.contexts.get(state..) else { return Vec::new() };
        let slots = context.first_slot as usize..following.first_slot as usize;
        let mut followers = self.transitions.get(slots).unwrap_or_default().to_vec();
        followers.retain(|transition| transition.symbol != Transition::EMPTY.symbol);
        followers.sort_unstable_by_key(|transition| transition.symbol);
        followers
    }
}
