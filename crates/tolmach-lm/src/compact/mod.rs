//! The compact query structure: a back-off automaton as bit-packed records with quantised scores.
//!
//! N-grams are listed by order, context and scrambled symbol, so a context's followers are found by
//! interpolation search. Unigrams are in plain order. The n-grams that are contexts themselves are
//! the states, and are numbered in the same order. No n-gram stores the state after it: that is its
//! own, or else that of its longest suffix that has one.

mod encode;
mod query;

use serde::{Deserialize, Serialize};
use tolmach_io::bits::{code_width, width_of};
use tolmach_io::{LazyBytes, ModelFile, ModelWriter};

use crate::ngrams::{MARKERS, MAX_NGRAMS, Ngram, NgramState, Ngrams};

/// The n-grams of one word of `ranks`.
const RANK_GROUP: usize = 32;

#[derive(Clone, Debug)]
pub(crate) struct Compact {
    /// For each n-gram, in whole bytes: whether it is a state, the code of its probability, and its
    /// last symbol.
    ngrams: LazyBytes,
    /// For each state: its first follower, its next shorter state, and the code of its back-off.
    /// One more record ends the last one's followers.
    states: LazyBytes,
    /// For each group of n-grams: a bit for each that is a state, and the number of the first such.
    ranks: LazyBytes,
    layout: Layout,
    widths: Widths,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Layout {
    /// By order.
    counts: Vec<usize>,
    states: usize,
    /// The base-10 logarithm that each code stands for.
    probabilities: Vec<f32>,
    backoffs: Vec<f32>,
}

/// Of each field in bits, and of an n-gram's record in bytes.
#[derive(Clone, Copy, Debug)]
struct Widths {
    ngram_bytes: usize,
    probability: usize,
    follower: usize,
    shorter: usize,
    backoff: usize,
}

impl Layout {
    fn widths(&self) -> Widths {
        let (probability, symbol) =
            (code_width(&self.probabilities), width_of(self.counts[0] as u64 - 1));
        Widths {
            ngram_bytes: (1 + probability + symbol).div_ceil(8),
            probability,
            follower: width_of(self.counts.iter().sum::<usize>() as u64),
            shorter: width_of(self.states as u64),
            backoff: code_width(&self.backoffs),
        }
    }
}

impl Widths {
    #[inline]
    fn below_symbol(self) -> usize {
        1 + self.probability
    }

    #[inline]
    fn state(self) -> usize {
        self.follower + self.shorter + self.backoff
    }
}

impl Compact {
    /// The n-grams, each order sorted by context and symbol.
    pub(crate) fn list(&self) -> Ngrams {
        let mut ngrams = Ngrams::new();
        // Each state of the order below, with its index among that order's n-grams.
        let mut contexts = vec![(NgramState::ROOT, 0)];
        for &count in &self.layout.counts {
            let (mut listed, mut states) = (Vec::with_capacity(count), Vec::new());
            for (NgramState(state), context) in contexts {
                // An order has no more than its count, and insisting on it bounds the list in any file.
                let range = self.state(state).followers.take(count - listed.len());
                let mut followers = Vec::from_iter(range.map(|at| self.ngram(at)));
                followers.sort_unstable_by_key(|&ngram| self.symbol(ngram));
                for ngram in followers {
                    let own = self.state_of(ngram);
                    states.extend(own.map(|own| (own, listed.len() as u32)));
                    listed.push(Ngram {
                        context,
                        symbol: self.symbol(ngram),
                        log_probability: self.probability(ngram),
                        backoff: own.map_or(0.0, |own| self.state(own.0).backoff),
                    });
                }
            }
            ngrams.push(listed);
            contexts = states;
        }
        ngrams
    }

    pub(crate) fn ngram_counts(&self) -> Vec<usize> {
        self.layout.counts.clone()
    }

    pub(crate) fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        writer.value(&format!("{name}/layout"), &self.layout);
        writer.lazy(&format!("{name}/ngrams"), &self.ngrams);
        writer.lazy(&format!("{name}/states"), &self.states);
        writer.lazy(&format!("{name}/ranks"), &self.ranks);
    }

    pub(crate) fn read_from(file: &ModelFile, name: &str) -> Result<Self, tolmach_io::Error> {
        let layout: Layout = file.value(&format!("{name}/layout"))?;
        let [ngrams, states, ranks] =
            ["ngrams", "states", "ranks"].map(|part| file.lazy(&format!("{name}/{part}")));
        let (ngrams, states, ranks) = (ngrams?, states?, ranks?);
        let total = layout.counts.iter().fold(0, |total, &count| count.saturating_add(total));
        let is_valid = layout.counts.first().is_some_and(|&count| count >= MARKERS as usize)
            && total < MAX_NGRAMS
            && total.div_ceil(RANK_GROUP) * size_of::<u64>() <= ranks.len()
            && layout.states <= total + 1
            && layout.probabilities.len().max(layout.backoffs.len()) <= u16::MAX.into();
        if !is_valid {
            return Err(file.invalid(name));
        }
        Ok(Self { ngrams, states, ranks, widths: layout.widths(), layout })
    }
}
