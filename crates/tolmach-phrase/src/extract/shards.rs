//! Dealing items to shards, and grouping a shard's items by phrase.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use bytemuck::Pod;
use hashbrown::HashTable;
use rayon::prelude::*;
use tolmach_core::WordId;
use tolmach_io::{Column, Spill};

use crate::Error;
use crate::table::{hash_phrase, scale_hash};

/// Shards that are worked on at a time, which bounds the memory of what is read and what is made.
const BATCH: usize = 32;

/// Shards are stored in about this many parts, and each is freed once it has been worked on.
const PARTS: usize = 8;

/// Takes the workers' items in any order.
pub(super) struct Dealer<Item> {
    shards: usize,
    shards_per_part: usize,
    parts: Vec<Mutex<Column<Item>>>,
}

/// Where one worker's items lie in each part, in order of shard.
pub(super) struct Hand {
    offsets: Vec<usize>,
    starts: Vec<u32>,
}

fn batch_size() -> usize {
    BATCH.max(2 * rayon::current_num_threads())
}

impl<Item: Pod + Send + Sync> Dealer<Item> {
    pub(super) fn new(shards: usize, spill: &Spill) -> Self {
        let shards_per_part = (shards / PARTS).max(1).next_multiple_of(batch_size());
        let parts = (0..shards.div_ceil(shards_per_part)).map(|_| Mutex::new(Column::new(spill)));
        Self { shards, shards_per_part, parts: parts.collect() }
    }

    pub(super) fn deal<'a>(
        &self,
        items: &[Item],
        phrase: impl Fn(&Item) -> &'a [WordId],
    ) -> Result<Hand, Error> {
        let shard_of = |item| scale_hash(hash_phrase(phrase(item)), self.shards);
        let (items, starts) =
            counting_sort(items, &Vec::from_iter(items.iter().map(shard_of)), self.shards);
        let start_of = |part: usize| starts[self.shards.min(part * self.shards_per_part)] as usize;
        let append = |(part, column): (usize, &Mutex<Column<Item>>)| {
            let mut column = column.lock().unwrap_or_else(PoisonError::into_inner);
            column.append(&items[start_of(part)..start_of(part + 1)])
        };
        let offsets = self.parts.iter().enumerate().map(append).collect::<Result<_, _>>()?;
        Ok(Hand { offsets, starts })
    }

    /// A shard's items will be in the order of `hands`.
    pub(super) fn finish(self, hands: Vec<Hand>) -> Shards<Item> {
        Shards { dealer: self, hands }
    }
}

/// Items dealt by the hash of a phrase, so that equal phrases meet in one shard.
pub(super) struct Shards<Item> {
    dealer: Dealer<Item>,
    hands: Vec<Hand>,
}

impl Hand {
    /// Counted from the start of shard `first`.
    fn range(&self, first: usize, shards: Range<usize>) -> Range<usize> {
        let place = |shard: usize| (self.starts[shard] - self.starts[first]) as usize;
        place(shards.start)..place(shards.end)
    }
}

impl<Item: Pod + Send + Sync> Shards<Item> {
    pub(super) fn count(&self) -> usize {
        self.dealer.shards
    }

    /// Runs `work` on each shard in parallel, and gives the results to `take` in order.
    pub(super) fn process<'a, Output: Send>(
        self,
        phrase: impl Fn(&Item) -> &'a [WordId] + Sync,
        work: impl Fn(Groups<Item>) -> Result<Output, Error> + Sync,
        mut take: impl FnMut(Output) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self { dealer: Dealer { shards, shards_per_part, parts }, hands } = self;
        for (part, column) in parts.into_iter().enumerate() {
            let column = column.into_inner().unwrap_or_else(PoisonError::into_inner);
            let own = part * shards_per_part..shards.min((part + 1) * shards_per_part);
            for first in own.clone().step_by(batch_size()) {
                let batch = first..own.end.min(first + batch_size());
                let read = |hand: &Hand| {
                    let (offset, within) =
                        (hand.offsets[part], hand.range(own.start, batch.clone()));
                    column.read(offset + within.start..offset + within.end)
                };
                let pieces: Vec<Cow<[Item]>> = hands.iter().map(read).collect::<Result<_, _>>()?;
                let work_on = |shard: usize| {
                    let mut items = Vec::new();
                    for (hand, piece) in hands.iter().zip(&pieces) {
                        items.extend_from_slice(&piece[hand.range(first, shard..shard + 1)]);
                    }
                    work(Groups::new(&items, &phrase))
                };
                let outputs: Vec<_> =
                    batch.into_par_iter().map(work_on).collect::<Result<_, _>>()?;
                outputs.into_iter().try_for_each(&mut take)?;
            }
        }
        Ok(())
    }
}

/// One shard's items, with those of equal phrases together.
pub(super) struct Groups<Item> {
    items: Vec<Item>,
    starts: Vec<u32>,
}

impl<Item: Copy> Groups<Item> {
    fn new<'a>(items: &[Item], phrase: impl Fn(&Item) -> &'a [WordId]) -> Self {
        // Hashing first lets the reads of the text, which miss the cache, overlap. The high bits
        // chose the shard, so the table is given others.
        let hashes: Vec<u64> =
            items.iter().map(|item| hash_phrase(phrase(item)).rotate_left(32)).collect();
        let mut firsts: HashTable<(u32, u32)> = HashTable::with_capacity(items.len());
        let group = |(index, &hash): (usize, &u64)| {
            let new = (index as u32, firsts.len() as u32);
            let is_same =
                |&(first, _): &(u32, u32)| phrase(&items[first as usize]) == phrase(&items[index]);
            firsts.entry(hash, is_same, |&(first, _)| hashes[first as usize]).or_insert(new).get().1
                as usize
        };
        let group_of: Vec<usize> = hashes.iter().enumerate().map(group).collect();
        let (items, starts) = counting_sort(items, &group_of, firsts.len());
        Self { items, starts }
    }

    pub(super) fn for_each(mut self, mut visit: impl FnMut(&mut [Item])) {
        for group in self.starts.windows(2) {
            visit(&mut self.items[group[0] as usize..group[1] as usize]);
        }
    }
}

/// `items` in stable order of `keys`, and where each key's items start, and the last one's end.
pub(crate) fn counting_sort<Item: Copy>(
    items: &[Item],
    keys: &[usize],
    key_count: usize,
) -> (Vec<Item>, Vec<u32>) {
    let mut starts = vec![0; key_count + 1];
    keys.iter().for_each(|&key| starts[key] += 1);
    (1..=key_count).for_each(|key| starts[key] += starts[key - 1]);
    let mut sorted = items.to_vec();
    for (&item, &key) in items.iter().zip(keys).rev() {
        starts[key] -= 1;
        sorted[starts[key] as usize] = item;
    }
    (sorted, starts)
}
