//! Dealing items to shards, and grouping a shard's items by phrase.

use hashbrown::HashTable;
use tolmach_core::WordId;

use crate::table::{hash_phrase, scale_hash};

/// Items dealt by the hash of a phrase, so that equal phrases meet in one shard.
pub(super) struct Shards<Item> {
    count: usize,
    hands: Vec<Hand<Item>>,
}

/// One worker's items, in order of shard.
pub(super) struct Hand<Item> {
    items: Vec<Item>,
    starts: Vec<u32>,
}

impl<Item: Copy> Hand<Item> {
    pub(super) fn deal<'a>(
        items: &[Item],
        shards: usize,
        phrase: impl Fn(&Item) -> &'a [WordId],
    ) -> Self {
        let shard_of: Vec<usize> =
            items.iter().map(|item| scale_hash(hash_phrase(phrase(item)), shards)).collect();
        let (items, starts) = counting_sort(items, &shard_of, shards);
        Self { items, starts }
    }
}

impl<Item: Copy> Shards<Item> {
    pub(super) fn new(count: usize, hands: Vec<Hand<Item>>) -> Self {
        Self { count, hands }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// One shard's items, with those of equal phrases together.
    pub(super) fn grouped<'a>(
        &self,
        shard: usize,
        phrase: impl Fn(&Item) -> &'a [WordId],
    ) -> Groups<Item> {
        let mut items = Vec::new();
        for hand in &self.hands {
            items.extend_from_slice(
                &hand.items[hand.starts[shard] as usize..hand.starts[shard + 1] as usize],
            );
        }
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
        let (items, starts) = counting_sort(&items, &group_of, firsts.len());
        Groups { items, starts }
    }
}

pub(super) struct Groups<Item> {
    items: Vec<Item>,
    starts: Vec<u32>,
}

impl<Item> Groups<Item> {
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
