//! Finding a word's symbol with one read of memory, where the vocabulary needs four in a row.
//!
//! As in KenLM, a word is known by its hash of 64 bits alone.

use std::fmt;
use std::hint::black_box;

use tolmach_core::{Vocabulary, split_blanks};
use twox_hash::XxHash3_64;

use crate::arpa::{MARKER_NAMES, arpa_spelling};
use crate::ngrams::{Symbol, UNKNOWN};

/// The hash that marks a free slot.
const FREE: u64 = 0;

/// Most lines have fewer words than this.
const USUAL_WORDS: usize = 60;

/// The markers and the words as an ARPA file spells them, in a table that is at most half full.
#[derive(Clone)]
pub(crate) struct Spellings(Vec<(u64, Symbol)>);

impl Spellings {
    pub(crate) fn new(vocabulary: &Vocabulary) -> Self {
        let words = vocabulary.words().map(|word| hash(&arpa_spelling(word)));
        let mut table = Self(vec![(FREE, UNKNOWN); 2 * (MARKER_NAMES.len() + vocabulary.len())]);
        for (hash, symbol) in MARKER_NAMES.map(hash).into_iter().chain(words).zip(0..) {
            let slot = table.slot(hash);
            table.0[slot] = (hash, symbol);
        }
        table
    }

    pub(crate) fn symbol(&self, word: &str) -> Symbol {
        self.0[self.slot(hash(word))].1
    }

    /// Those of a line's words, and then `last`.
    pub(crate) fn symbols(&self, line: &str, last: Option<Symbol>) -> Vec<Symbol> {
        let mut hashes = Vec::with_capacity(USUAL_WORDS);
        hashes.extend(split_blanks(line).map(hash));
        // These reads overlap, as none needs another.
        black_box(hashes.iter().fold(0, |read, &hash| read ^ self.0[self.first_slot(hash)].0));
        hashes.iter().map(|&hash| self.0[self.slot(hash)].1).chain(last).collect()
    }

    fn first_slot(&self, hash: u64) -> usize {
        (((hash >> 32) * self.0.len() as u64) >> 32) as usize
    }

    /// The slot that has `hash`, or else the free one where it would go.
    fn slot(&self, hash: u64) -> usize {
        let mut slot = self.first_slot(hash);
        while ![hash, FREE].contains(&self.0[slot].0) {
            slot = if slot + 1 == self.0.len() { 0 } else { slot + 1 };
        }
        slot
    }
}

impl fmt::Debug for Spellings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Spellings({} slots)", self.0.len())
    }
}

#[inline]
fn hash(word: &str) -> u64 {
    XxHash3_64::oneshot(word.as_bytes()).max(FREE + 1)
}
