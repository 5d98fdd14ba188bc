//! Querying a probing file: a hash table for each order, which has no words of its n-grams.
//!
//! A state is the slot of a context, and the next hash needs that context's words. So whenever a
//! query finds a context, it notes its first word and the state of the rest beside the slot.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use tolmach_core::Vocabulary;
use tolmach_io::Array;

use super::{Fault, Header, Structure, damaged, read, read_words};
use crate::ngrams::{LOG_IMPOSSIBLE, MARKERS, NgramState, Symbol};

/// An n-gram's key is its last word's id, mixed by these with each earlier word's in turn.
const KEY_FACTOR: u64 = 8_978_948_897_894_561_157;
const WORD_FACTOR: u64 = 17_894_857_484_156_487_943;

/// A context is held on the stack. KenLM itself is usually built for orders up to 6.
const MAX_ORDER: usize = 16;

/// The back-off of an n-gram that nothing follows, and that so need not be a state.
const DEAD_END: u32 = (-0.0_f32).to_bits();

#[derive(Clone, Debug)]
pub(crate) struct Probing {
    bytes: Array<u8>,
    counts: Vec<usize>,
    /// By order. Unigrams are indexed by id, and have no keys.
    tables: Vec<Table>,
    /// KenLM's id for each symbol.
    ids: Array<u32>,
    /// By state: its first word's id, and above that the state of its other words.
    notes: Arc<Vec<AtomicU64>>,
}

#[derive(Clone, Copy, Debug)]
struct Table {
    start: usize,
    slots: usize,
    slot_bytes: usize,
    /// The state of its first slot.
    first_state: usize,
}

impl Probing {
    pub(crate) fn new(bytes: Array<u8>) -> Result<(Vocabulary, Self), Fault> {
        let header = Header::read(&bytes, usize::MAX)?;
        let Structure::Probing { multiplier, has_rest_costs } = header.structure else {
            return Err(damaged("it is not a probing model"));
        };
        if header.counts.len() > MAX_ORDER {
            return Err(format!("has an order over {MAX_ORDER}, the most for a probing model"));
        }
        let slots = |count: usize| ((multiplier * count as f32) as usize).max(count + 1);
        let (mut cursor, weights) = (header.rest(&bytes), if has_rest_costs { 12 } else { 8 });
        // The hashed vocabulary is passed over, since the words themselves come last.
        let word_count = read::<u32>(&bytes, cursor.take(1, 8)? + 4) as usize;
        cursor.take(slots(header.counts[0]), 12)?;
        let (mut tables, mut first_state) = (Vec::new(), 1);
        for (order, &count) in (1..).zip(&header.counts) {
            let (slots, slot_bytes) = match order {
                1 => (count + 1, weights),
                _ if order == header.counts.len() => (slots(count), 12),
                _ => (slots(count), 8 + weights),
            };
            tables.push(Table {
                start: cursor.take(slots, slot_bytes)?,
                slots,
                slot_bytes,
                first_state,
            });
            first_state += slots;
        }
        let (vocabulary, symbols) = read_words(&bytes[cursor.at..], tables[0].slots)?;
        let states = tables[tables.len() - 1].first_state;
        if symbols.len() != word_count || u32::try_from(states).is_err() {
            return Err(damaged("its counts do not agree"));
        }
        let mut ids = vec![0; MARKERS as usize + vocabulary.len()];
        (0..symbols.len()).rev().for_each(|id| ids[symbols[id] as usize] = id as u32);
        let (notes, mut counts) = (Arc::new(bytemuck::zeroed_vec(states)), header.counts);
        counts[0] = ids.len();
        Ok((vocabulary, Self { bytes, counts, tables, ids: ids.into(), notes }))
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn ngram_counts(&self) -> Vec<usize> {
        self.counts.clone()
    }

    /// The base-10 log probability of `symbol` in `state`, and the state after it.
    pub(crate) fn step(&self, state: NgramState, symbol: Symbol) -> (f32, NgramState) {
        let (score, next, _) = self.search(state, symbol);
        (score, next)
    }

    /// The same, and the length of the n-gram that it found.
    pub(crate) fn search(&self, state: NgramState, symbol: Symbol) -> (f32, NgramState, usize) {
        let mut context = [(0, 0.0); MAX_ORDER];
        let length = self.recall(state, &mut context);
        let id = self.ids.get(symbol as usize).copied().unwrap_or_default();
        let (mut key, mut slot, mut matched) = (u64::from(id), id as usize, 0);
        let (mut own, mut next) = (0, NgramState::ROOT);
        loop {
            if matched + 1 < self.tables.len() {
                let word = if matched == 0 { id } else { context[matched - 1].0 };
                let note = u64::from(word) | (own as u64) << 32;
                own = self.tables[matched].first_state + slot;
                // Every thread notes the same, and one that only reads leaves the cache line shared.
                if self.notes[own].load(Relaxed) != note {
                    self.notes[own].store(note, Relaxed);
                }
                if self.weights(matched, slot)[1].to_bits() != DEAD_END {
                    next = NgramState(own as u32);
                }
            }
            let Some(&(word, _)) = context[..length].get(matched) else { break };
            key = key.wrapping_mul(KEY_FACTOR) ^ (u64::from(word) + 1).wrapping_mul(WORD_FACTOR);
            let Some(found) = self.find(self.tables[matched + 1], key) else { break };
            (slot, matched) = (found, matched + 1);
        }
        // The sign of a probability is used as a flag.
        let log_probability = (-self.weights(matched, slot)[0].abs()).max(LOG_IMPOSSIBLE);
        let backoffs = context[matched..length].iter().map(|&(_, backoff)| backoff);
        (
            backoffs.fold(log_probability, |sum, backoff| {
                sum + backoff.clamp(LOG_IMPOSSIBLE, -LOG_IMPOSSIBLE)
            }),
            next,
            matched + 1,
        )
    }

    /// Fills in the state's words, latest first, each with the back-off of the context that it
    /// starts; and gives their number.
    fn recall(&self, NgramState(state): NgramState, context: &mut [(u32, f32)]) -> usize {
        let mut state = state as usize;
        let length =
            self.tables.partition_point(|table| table.first_state <= state) % self.tables.len();
        for order in (0..length).rev() {
            let note = self.notes.get(state).map_or(0, |note| note.load(Relaxed));
            let slot = state.saturating_sub(self.tables[order].first_state);
            context[order] = (note as u32, self.weights(order, slot)[1]);
            state = (note >> 32) as usize;
        }
        length
    }

    /// The log probability and the back-off in a slot. Orders count from 0.
    #[inline]
    fn weights(&self, order: usize, slot: usize) -> [f32; 2] {
        let (table, key_bytes) = (self.tables[order], if order == 0 { 0 } else { 8 });
        read(&self.bytes, table.start + slot * table.slot_bytes + key_bytes)
    }

    #[inline]
    fn find(&self, table: Table, key: u64) -> Option<usize> {
        let home = (key % table.slots as u64) as usize;
        let keys = (home..table.slots)
            .chain(0..home)
            .map(|slot| (slot, read::<u64>(&self.bytes, table.start + slot * table.slot_bytes)));
        keys.take_while(|&(_, own)| own != 0).find(|&(_, own)| own == key).map(|(slot, _)| slot)
    }
}
