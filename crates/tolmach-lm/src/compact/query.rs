//! Scoring a symbol.

use std::hint::{black_box, select_unpredictable};
use std::ops::Range;

use tolmach_core::WordId;

use super::{Compact, RANK_GROUP, Widths};
use crate::ngrams::{NgramState, Symbol, UNKNOWN, scramble, symbol};

pub(super) struct State {
    pub(super) followers: Range<usize>,
    shorter: u32,
    pub(super) backoff: f32,
}

/// An n-gram's index, and its record.
#[derive(Clone, Copy)]
pub(super) struct Found(usize, u64);

impl Compact {
    /// As [`step`](Self::step) for each state and word.
    pub(crate) fn step_all(&self, states: &mut [NgramState], words: &[WordId], scores: &mut [f32]) {
        // Prefetches where each search will start. These reads overlap, as none needs another.
        for (state, &word) in states.iter().zip(words) {
            let followers = self.state(state.0).followers;
            let place = places_apart(scramble(symbol(word)).into(), followers.len());
            let at = (followers.start + place as usize) * self.widths.ngram_bytes;
            black_box(self.ngrams.get(at..at + 1).map(|byte| byte[0]));
        }
        for ((state, &word), score) in states.iter_mut().zip(words).zip(scores) {
            (*score, *state) = self.step(*state, symbol(word));
        }
    }

    /// The base-10 log probability of `symbol` in `state`, and the state after it.
    #[inline]
    pub(crate) fn step(&self, state: NgramState, symbol: Symbol) -> (f32, NgramState) {
        match self.widths.ngram_bytes {
            1 => self.step_by::<1>(state.0, symbol),
            2 => self.step_by::<2>(state.0, symbol),
            3 => self.step_by::<3>(state.0, symbol),
            4 => self.step_by::<4>(state.0, symbol),
            5 => self.step_by::<5>(state.0, symbol),
            6 => self.step_by::<6>(state.0, symbol),
            _ => self.step_by::<7>(state.0, symbol),
        }
    }

    /// Searches plainly, since it is not asked for in decoding.
    pub(crate) fn ngram_length(&self, NgramState(mut state): NgramState, symbol: Symbol) -> usize {
        while state != NgramState::ROOT.0 {
            let State { mut followers, shorter, .. } = self.state(state);
            followers.end = followers.end.min(self.layout.counts.iter().sum());
            if let Some(index) = followers.find(|&index| self.symbol(self.ngram(index)) == symbol) {
                let mut end = 0;
                let is_before = |count: &&usize| {
                    end += **count;
                    end <= index
                };
                return 1 + self.layout.counts.iter().take_while(is_before).count();
            }
            state = shorter.min(state - 1);
        }
        1
    }

    /// With the size of a record known, the search compiles to a few instructions a step.
    fn step_by<const BYTES: usize>(&self, mut state: u32, symbol: Symbol) -> (f32, NgramState) {
        let symbol = if (symbol as usize) < self.layout.counts[0] { symbol } else { UNKNOWN };
        let (mut backoff, mut score) = (0.0, None);
        while state != NgramState::ROOT.0 {
            let context = self.state(state);
            if let Some(found) = self.find::<BYTES>(context.followers, symbol) {
                let score = *score.get_or_insert_with(|| backoff + self.probability(found));
                if let Some(next) = self.state_of(found) {
                    return (score, next);
                }
            }
            backoff += context.backoff;
            // Shorter states have lower numbers; insisting on it ends the walk in any file.
            state = context.shorter.min(state - 1);
        }
        let index = symbol as usize;
        let unigram = self.find::<BYTES>(index..index + 1, symbol).unwrap_or(Found(index, 0));
        let score = score.unwrap_or_else(|| backoff + self.probability(unigram));
        (score, self.state_of(unigram).unwrap_or(NgramState::ROOT))
    }

    #[inline(always)]
    pub(super) fn state(&self, number: u32) -> State {
        let Widths { follower, shorter, backoff, .. } = self.widths;
        let (width, at) = (self.widths.state(), number as usize * self.widths.state());
        let bits = self.states.bits(at..at + width);
        let rest = bits.peek(follower, shorter + backoff);
        State {
            followers: bits.peek(0, follower) as usize..bits.peek(width, follower) as usize,
            shorter: (rest & ((1 << shorter) - 1)) as u32,
            backoff: self.layout.backoffs.get((rest >> shorter) as usize).copied().unwrap_or(0.0),
        }
    }

    #[inline(always)]
    fn find<const BYTES: usize>(&self, ngrams: Range<usize>, symbol: Symbol) -> Option<Found> {
        let records =
            self.ngrams.get(ngrams.start * BYTES..ngrams.end * BYTES)?.as_chunks::<BYTES>().0;
        let (wanted, count) = (i64::from(scramble(symbol)), records.len());
        let (mut low, mut high, mut place) = (0, count as i64 - 1, places_apart(wanted, count));
        while low <= high {
            place = place.max(low).min(high);
            let found = Found(ngrams.start + place as usize, number(&records[place as usize]));
            let ahead = wanted - i64::from(scramble(self.symbol(found)));
            if ahead == 0 {
                return Some(found);
            }
            low = select_unpredictable(ahead > 0, place + 1, low);
            high = select_unpredictable(ahead > 0, high, place - 1);
            place += places_apart(ahead, count);
        }
        None
    }

    pub(super) fn ngram(&self, index: usize) -> Found {
        let size = self.widths.ngram_bytes;
        Found(index, self.ngrams.get(index * size..(index + 1) * size).map_or(0, number))
    }

    #[inline]
    pub(super) fn symbol(&self, Found(_, record): Found) -> Symbol {
        (record >> self.widths.below_symbol()) as Symbol
    }

    #[inline]
    pub(super) fn probability(&self, Found(_, record): Found) -> f32 {
        let code = record >> 1 & ((1 << self.widths.probability) - 1);
        self.layout.probabilities.get(code as usize).copied().unwrap_or(0.0)
    }

    #[inline]
    pub(super) fn state_of(&self, Found(index, record): Found) -> Option<NgramState> {
        let at = (record & 1 == 1).then_some(index / RANK_GROUP * size_of::<u64>())?;
        let word = u64::from_le_bytes(*self.ranks.get(at..at + size_of::<u64>())?.first_chunk()?);
        let earlier = (word as u32 & ((1 << (index % RANK_GROUP)) - 1)).count_ones();
        Some(NgramState(((word >> RANK_GROUP) as u32).wrapping_add(earlier)))
    }
}

/// About how many of `count` followers lie between two scrambled symbols with this difference.
#[inline]
fn places_apart(difference: i64, count: usize) -> i64 {
    difference.wrapping_mul(count as i64) >> Symbol::BITS
}

/// Up to eight bytes, lowest first.
#[inline(always)]
fn number(bytes: &[u8]) -> u64 {
    let mut all = [0; 8];
    all[..bytes.len()].copy_from_slice(bytes);
    u64::from_le_bytes(all)
}
