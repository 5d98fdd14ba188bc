//! A back-off model as a plain list: what training and ARPA files give.

use bytemuck::{Pod, Zeroable};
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

/// Spreads symbols evenly over all 32 bits, each to its own number. Part of the file format.
#[inline]
pub(crate) fn scramble(symbol: Symbol) -> u32 {
    symbol.wrapping_mul(0x9E37_79B1)
}

/// The base-10 log probability of a marker that a model lacks, and the lowest of any n-gram.
pub(crate) const LOG_IMPOSSIBLE: f32 = -100.0;

/// All that an [`NgramModel`](crate::NgramModel) remembers of the words so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct NgramState(pub(crate) u32);

impl NgramState {
    /// The empty context, whose followers are the unigrams in symbol order.
    pub(crate) const ROOT: Self = Self(0);
}

/// An n-gram, with logarithms to base 10.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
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

/// Whether a list that came out of a file keeps the rules, and is sorted by context and symbol.
pub(crate) fn is_well_formed(ngrams: &Ngrams) -> bool {
    let symbols = ngrams.first().map_or(0, Vec::len);
    let is_valid = |ngram: &Ngram| {
        (ngram.symbol as usize) < symbols && (ngram.log_probability + ngram.backoff).is_finite()
    };
    let rises = |a: &Ngram, b: &Ngram| (a.context, a.symbol) < (b.context, b.symbol);
    symbols >= MARKERS as usize
        && ngrams.iter().all(|order| order.iter().all(is_valid) && order.is_sorted_by(rises))
}
