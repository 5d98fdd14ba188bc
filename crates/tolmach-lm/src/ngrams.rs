//! A back-off model as a plain list: what training and ARPA files give.

use tolmach_core::WordId;

/// A word or one of the three markers, which come first so that no spelling is reserved for them.
pub(crate) type Symbol = u32;

pub(crate) const UNKNOWN: Symbol = 0;
pub(crate) const START: Symbol = 1;
pub(crate) const END: Symbol = 2;
pub(crate) const MARKERS: Symbol = 3;

/// Leaves room in 32 bits for the empty slots of the automaton's tables.
pub(crate) const MAX_NGRAMS: usize = 3_000_000_000;

#[inline]
pub(crate) fn symbol(word: WordId) -> Symbol {
    word.0.checked_add(MARKERS).unwrap_or(UNKNOWN)
}

/// An n-gram, with logarithms to base 10.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ngram {
    /// All but its last symbol, as an index into the order below; 0 for a unigram.
    pub(crate) context: u32,
    pub(crate) symbol: Symbol,
    /// NaN if it is listed only as the context of a longer one, and so takes its backed-off value.
    pub(crate) log_probability: f32,
    pub(crate) backoff: f32,
}

/// The n-grams of each order from 1. The unigrams are all the symbols, in order.
pub(crate) type Ngrams = Vec<Vec<Ngram>>;
