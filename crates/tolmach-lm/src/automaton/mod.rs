//! The query structure: a back-off automaton.
//!
//! A state is the longest recent context that the model can tell from a shorter one. Each state
//! owns a small hash table of the symbols that follow it. A symbol that is not there costs the
//! state's back-off, and is tried again in the next shorter state, down to the unigrams.

mod compile;
mod line;
mod list;

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};
use tolmach_io::{Array, ModelFile, ModelWriter};

use crate::ngrams::{MARKERS, NgramState, Symbol, UNKNOWN, scramble};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Context {
    /// Where its table starts; the next context's start is where it ends.
    first_slot: u32,
    /// The [`filter_bit`] of every follower, which answers most misses without a probe.
    filter: u32,
    backoff: f32,
    shorter: NgramState,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Transition {
    symbol: Symbol,
    log_probability: f32,
    next: NgramState,
}

impl Transition {
    const EMPTY: Self = Self { symbol: Symbol::MAX, log_probability: 0.0, next: NgramState::ROOT };
}

/// One order's share of the automaton.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Order {
    ngrams: usize,
    /// The states that are n-grams of this order or lower are numbered below this.
    states_end: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    /// Shortest first, and then one more to end the last table.
    contexts: Array<Context>,
    transitions: Array<Transition>,
    orders: Vec<Order>,
}

impl Automaton {
    /// The base-10 log probability of `symbol` in `state`, and the state after it.
    #[inline]
    pub(crate) fn step(&self, state: NgramState, symbol: Symbol) -> (f32, NgramState) {
        step(&self.contexts, &self.transitions, state, symbol)
    }

    pub(crate) fn ngram_length(&self, state: NgramState, symbol: Symbol) -> usize {
        match search(&self.contexts, &self.transitions, state, symbol).2 {
            NgramState::ROOT => 1,
            context => 2 + self.orders.partition_point(|order| order.states_end <= context.0),
        }
    }

    pub(crate) fn ngram_counts(&self) -> Vec<usize> {
        self.orders.iter().map(|order| order.ngrams).collect()
    }

    pub(crate) fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        writer.value(&format!("{name}/orders"), &self.orders);
        writer.array(&format!("{name}/contexts"), &self.contexts);
        writer.array(&format!("{name}/transitions"), &self.transitions);
    }

    pub(crate) fn read_from(file: &ModelFile, name: &str) -> Result<Self, tolmach_io::Error> {
        let automaton = Self {
            orders: file.value(&format!("{name}/orders"))?,
            contexts: file.array(&format!("{name}/contexts"))?,
            transitions: file.array(&format!("{name}/transitions"))?,
        };
        let has_markers = automaton.transitions.len() >= MARKERS as usize;
        let has_states = (automaton.orders.iter())
            .all(|order| (order.states_end as usize) < automaton.contexts.len());
        let has_ngrams =
            automaton.orders.iter().all(|order| order.ngrams <= automaton.transitions.len());
        let is_valid = has_markers && has_states && has_ngrams && !automaton.orders.is_empty();
        if is_valid { Ok(automaton) } else { Err(file.invalid(name)) }
    }
}

#[inline]
fn step(
    contexts: &[Context],
    transitions: &[Transition],
    state: NgramState,
    symbol: Symbol,
) -> (f32, NgramState) {
    let (score, next, _) = search(contexts, transitions, state, symbol);
    (score, next)
}

/// The score, the next state, and the state that had the symbol.
#[inline(always)]
fn search(
    contexts: &[Context],
    transitions: &[Transition],
    mut state: NgramState,
    symbol: Symbol,
) -> (f32, NgramState, NgramState) {
    let mut backoff = 0.0;
    while state != NgramState::ROOT {
        let Some([context, following, ..]) = contexts.get(state.0 as usize..) else { break };
        if context.filter & filter_bit(symbol) != 0
            && let Some(table) =
                transitions.get(context.first_slot as usize..following.first_slot as usize)
            && let Some(found) = probe(table, symbol).map(|slot| &table[slot])
            && found.symbol == symbol
        {
            return (backoff + found.log_probability, found.next, state);
        }
        backoff += context.backoff;
        // Shorter states have lower numbers; insisting on it ends the walk in any file.
        state = NgramState(context.shorter.0.min(state.0 - 1));
    }
    let unigram = transitions.get(symbol as usize).filter(|unigram| unigram.symbol == symbol);
    let unigram = unigram.unwrap_or(&transitions[UNKNOWN as usize]);
    (backoff + unigram.log_probability, unigram.next, NgramState::ROOT)
}

/// The slot of `table` that holds `symbol`, or else the empty one where it would go.
#[inline]
fn probe(table: &[Transition], symbol: Symbol) -> Option<usize> {
    let mut slot = first_probe(table.len(), symbol);
    for _ in 0..table.len() {
        let occupant = table[slot].symbol;
        if occupant == symbol || occupant == Transition::EMPTY.symbol {
            return Some(slot);
        }
        slot = if slot + 1 == table.len() { 0 } else { slot + 1 };
    }
    None
}

#[inline]
fn first_probe(slots: usize, symbol: Symbol) -> usize {
    ((u64::from(scramble(symbol)) * slots as u64) >> 32) as usize
}

#[inline]
fn filter_bit(symbol: Symbol) -> u32 {
    1 << (scramble(symbol) >> 27)
}
