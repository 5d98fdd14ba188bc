//! The two ways to store n-grams, behind one interface.

use tolmach_core::WordId;
use tolmach_io::{Error, ModelFile, ModelWriter};

use crate::automaton::Automaton;
use crate::compact::Compact;
use crate::ngrams::{NgramState, Ngrams, Symbol, symbol};

#[derive(Clone, Debug)]
pub(crate) enum Storage {
    Exact(Automaton),
    Compact(Compact),
}

impl Storage {
    /// The base-10 log probability of `symbol` in `state`, and the state after it.
    #[inline]
    pub(crate) fn step(&self, state: NgramState, symbol: Symbol) -> (f32, NgramState) {
        match self {
            Self::Exact(automaton) => automaton.step(state, symbol),
            Self::Compact(compact) => compact.step(state, symbol),
        }
    }

    /// As [`step`](Self::step) for each state and word.
    #[inline]
    pub(crate) fn step_all(&self, states: &mut [NgramState], words: &[WordId], scores: &mut [f32]) {
        match self {
            Self::Exact(automaton) => {
                for ((state, &word), score) in states.iter_mut().zip(words).zip(scores) {
                    (*score, *state) = automaton.step(*state, symbol(word));
                }
            }
            Self::Compact(compact) => compact.step_all(states, words, scores),
        }
    }

    /// The n-grams, each order sorted by context and symbol.
    pub(crate) fn list(&self) -> Ngrams {
        match self {
            Self::Exact(automaton) => automaton.list(),
            Self::Compact(compact) => compact.list(),
        }
    }

    pub(crate) fn ngram_counts(&self) -> Vec<usize> {
        match self {
            Self::Exact(automaton) => automaton.ngram_counts(),
            Self::Compact(compact) => compact.ngram_counts(),
        }
    }

    pub(crate) fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        match self {
            Self::Exact(automaton) => automaton.write_to(writer, name),
            Self::Compact(compact) => compact.write_to(writer, &format!("{name}/compact")),
        }
    }

    pub(crate) fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let compact = format!("{name}/compact");
        if file.has_part(&compact) {
            Compact::read_from(file, &compact).map(Self::Compact)
        } else {
            Automaton::read_from(file, name).map(Self::Exact)
        }
    }
}
