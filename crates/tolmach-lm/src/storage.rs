//! The ways to store n-grams, behind one interface.

use tolmach_core::WordId;
use tolmach_io::{Error, ModelFile, ModelWriter};

use crate::automaton::Automaton;
use crate::compact::Compact;
use crate::kenlm::Probing;
use crate::ngrams::{NgramState, Ngrams, Symbol, symbol};

#[derive(Clone, Debug)]
pub(crate) enum Storage {
    Exact(Automaton),
    Compact(Compact),
    Probing(Probing),
}

impl Storage {
    /// The base-10 log probability of `symbol` in `state`, and the state after it.
    #[inline]
    pub(crate) fn step(&self, state: NgramState, symbol: Symbol) -> (f32, NgramState) {
        match self {
            Self::Exact(automaton) => automaton.step(state, symbol),
            Self::Compact(compact) => compact.step(state, symbol),
            Self::Probing(probing) => probing.step(state, symbol),
        }
    }

    /// As [`step`](Self::step) for each state and word.
    #[inline]
    pub(crate) fn step_all(&self, states: &mut [NgramState], words: &[WordId], scores: &mut [f32]) {
        match self {
            Self::Exact(automaton) => {
                step_each(states, words, scores, |state, symbol| automaton.step(state, symbol));
            }
            Self::Compact(compact) => compact.step_all(states, words, scores),
            Self::Probing(probing) => {
                step_each(states, words, scores, |state, symbol| probing.step(state, symbol))
            }
        }
    }

    /// The sum of the scores of `symbols`, one after another.
    pub(crate) fn score_line(&self, mut state: NgramState, symbols: &[Symbol]) -> f32 {
        if let Self::Exact(automaton) = self {
            return automaton.score_line(state, symbols);
        }
        symbols.iter().fold(0.0, |total, &symbol| {
            let score;
            (score, state) = self.step(state, symbol);
            total + score
        })
    }

    /// The length of the n-gram whose probability [`step`](Self::step) takes.
    pub(crate) fn ngram_length(&self, state: NgramState, symbol: Symbol) -> usize {
        match self {
            Self::Exact(automaton) => automaton.ngram_length(state, symbol),
            Self::Compact(compact) => compact.ngram_length(state, symbol),
            Self::Probing(probing) => probing.search(state, symbol).2,
        }
    }

    /// The n-grams, each order sorted by context and symbol, unless it has only their hashes.
    pub(crate) fn list(&self) -> Option<Ngrams> {
        match self {
            Self::Exact(automaton) => Some(automaton.list()),
            Self::Compact(compact) => Some(compact.list()),
            Self::Probing(_) => None,
        }
    }

    pub(crate) fn ngram_counts(&self) -> Vec<usize> {
        match self {
            Self::Exact(automaton) => automaton.ngram_counts(),
            Self::Compact(compact) => compact.ngram_counts(),
            Self::Probing(probing) => probing.ngram_counts(),
        }
    }

    pub(crate) fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        match self {
            Self::Exact(automaton) => automaton.write_to(writer, name),
            Self::Compact(compact) => compact.write_to(writer, &format!("{name}/compact")),
            Self::Probing(probing) => writer.array(&format!("{name}/kenlm/file"), probing.bytes()),
        }
    }

    pub(crate) fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let [compact, kenlm] = ["compact", "kenlm"].map(|part| format!("{name}/{part}"));
        if file.has_part(&compact) {
            Compact::read_from(file, &compact).map(Self::Compact)
        } else if file.has_part(&kenlm) {
            let (_, probing) = Probing::new(file.array(&format!("{kenlm}/file"))?)
                .map_err(|_| file.invalid(&kenlm))?;
            Ok(Self::Probing(probing))
        } else {
            Automaton::read_from(file, name).map(Self::Exact)
        }
    }
}

#[inline]
fn step_each(
    states: &mut [NgramState],
    words: &[WordId],
    scores: &mut [f32],
    step: impl Fn(NgramState, Symbol) -> (f32, NgramState),
) {
    for ((state, &word), score) in states.iter_mut().zip(words).zip(scores) {
        (*score, *state) = step(*state, symbol(word));
    }
}
