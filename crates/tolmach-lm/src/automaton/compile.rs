//! Building the automaton from a list of n-grams, shortest first.

use bytemuck::Zeroable;
use rayon::prelude::*;

use super::{Automaton, Context, NgramState, Order, Transition, filter_bit, probe, step};
use crate::Error;
use crate::ngrams::{MAX_NGRAMS, Ngram};

impl Automaton {
    pub(crate) fn compile(ngrams: &[&[Ngram]]) -> Result<Self, Error> {
        if ngrams.iter().map(|order| order.len()).sum::<usize>() >= MAX_NGRAMS {
            return Err(Error::TooLarge);
        }
        let mut builder = Builder {
            contexts: vec![
                Context::zeroed(),
                Context { first_slot: ngrams[0].len() as u32, ..Context::zeroed() },
            ],
            transitions: Vec::new(),
            states: vec![NgramState::ROOT],
        };
        let mut orders = Vec::new();
        for (index, order) in ngrams.iter().enumerate() {
            builder.add_order(order, ngrams.get(index + 1).copied());
            orders
                .push(Order { ngrams: order.len(), states_end: builder.contexts.len() as u32 - 1 });
        }
        Ok(Self {
            contexts: builder.contexts.into(),
            transitions: builder.transitions.into(),
            orders,
        })
    }
}

struct Builder {
    /// Always ends with a placeholder, whose table starts after all the others.
    contexts: Vec<Context>,
    transitions: Vec<Transition>,
    /// The state after each n-gram of the order last added.
    states: Vec<NgramState>,
}

impl Builder {
    fn add_order(&mut self, ngrams: &[Ngram], longer: Option<&[Ngram]>) {
        let mut followers = vec![0; ngrams.len()];
        longer.into_iter().flatten().for_each(|ngram| followers[ngram.context as usize] += 1);
        let backed_off: Vec<_> = ngrams.par_iter().map(|ngram| self.back_off(ngram)).collect();
        let slots = self.contexts[self.contexts.len() - 1].first_slot;
        self.transitions.resize(slots as usize, Transition::EMPTY);

        let mut states = Vec::with_capacity(ngrams.len());
        for ((ngram, followers), (fallback, shorter)) in
            ngrams.iter().zip(followers).zip(backed_off)
        {
            // An n-gram that nothing follows, and that costs nothing to leave, need not be a state.
            let matters = followers > 0 || (longer.is_some() && ngram.backoff != 0.0);
            let next =
                if matters { self.add_state(ngram.backoff, shorter, followers) } else { shorter };
            let log_probability =
                if ngram.log_probability.is_nan() { fallback } else { ngram.log_probability };
            let transition = Transition { symbol: ngram.symbol, log_probability, next };
            self.insert(self.states[ngram.context as usize], transition);
            states.push(next);
        }
        self.states = states;
    }

    /// What the lower orders make of `ngram`: its log probability, and its longest proper suffix
    /// that is a state. Asking them, rather than looking up the suffix, allows it to be missing.
    fn back_off(&self, ngram: &Ngram) -> (f32, NgramState) {
        let state = self.states[ngram.context as usize];
        if state == NgramState::ROOT {
            return (0.0, state);
        }
        let context = self.contexts[state.0 as usize];
        let (score, next) = step(&self.contexts, &self.transitions, context.shorter, ngram.symbol);
        (context.backoff + score, next)
    }

    fn add_state(&mut self, backoff: f32, shorter: NgramState, followers: u32) -> NgramState {
        let state = self.contexts.len() - 1;
        let first_slot = self.contexts[state].first_slot;
        self.contexts[state] = Context { first_slot, filter: 0, backoff, shorter };
        let capacity = followers + followers / 3;
        self.contexts.push(Context { first_slot: first_slot + capacity, ..Context::zeroed() });
        NgramState(state as u32)
    }

    fn insert(&mut self, from: NgramState, transition: Transition) {
        if from == NgramState::ROOT {
            self.transitions[transition.symbol as usize] = transition;
            return;
        }
        let end = self.contexts[from.0 as usize + 1].first_slot;
        let context = &mut self.contexts[from.0 as usize];
        context.filter |= filter_bit(transition.symbol);
        let table = &mut self.transitions[context.first_slot as usize..end as usize];
        let slot = probe(table, transition.symbol).expect("a table has room for its followers");
        table[slot] = transition;
    }
}
