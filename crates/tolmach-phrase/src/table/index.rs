//! What a table does not keep because decoding has no use for it: finding a pair by both its
//! phrases, and telling which pairs share a target phrase.

use hashbrown::HashTable;
use tolmach_core::{Vocabulary, WordId};

use super::{Entry, Flat, Pool, Table, hash_phrase};

pub(crate) struct PairIndex<'a> {
    table: &'a Flat,
    /// The numbers of each pair's source phrase, and of the pair.
    pairs: HashTable<(u32, u32)>,
}

impl<'a> PairIndex<'a> {
    pub(crate) fn new(table: &'a Table) -> Self {
        let (mut pairs, flat) = (HashTable::with_capacity(table.len()), table.flat());
        let hash = |&(source, pair): &(u32, u32)| {
            let entry = Entry { table: flat, source: source as usize, pair: pair as usize };
            hash_pair(entry.source, entry.target())
        };
        for entry in table.entries() {
            let numbers = (entry.source as u32, entry.pair as u32);
            pairs.insert_unique(hash(&numbers), numbers, hash);
        }
        Self { table: flat, pairs }
    }

    /// `source` is what [`Table::find`] gives.
    pub(crate) fn find(&self, source: usize, target: &[WordId]) -> Option<Entry<'a>> {
        let entry = |pair: u32| Entry { table: self.table, source, pair: pair as usize };
        let is_it =
            |&(own, pair): &(u32, u32)| own as usize == source && entry(pair).target() == target;
        self.pairs.find(hash_pair(source, target), is_it).map(|&(_, pair)| entry(pair))
    }
}

fn hash_pair(source: usize, target: &[WordId]) -> u64 {
    let hash = hash_phrase(&[WordId(source as u32)]).rotate_left(17) ^ hash_phrase(target);
    hash ^ hash >> 32
}

/// A number for each distinct phrase. Index 1 is the source side and 0 the target side, so that
/// each goes with the phrase probability that is conditioned on it.
pub(crate) struct GivenPhrases {
    /// By pair.
    pub(crate) numbers: [Vec<u32>; 2],
    /// By number.
    pub(crate) lengths: [Vec<u8>; 2],
    pub(crate) targets: Pool<WordId>,
}

impl GivenPhrases {
    pub(crate) fn new(table: &Table) -> Self {
        let mut targets = Pool::new();
        let (by_target, by_source) = table
            .entries()
            .map(|entry| (targets.insert(entry.target()), entry.source as u32))
            .unzip();
        let target_lengths = targets.starts.windows(2).map(|row| (row[1] - row[0]) as u8).collect();
        Self {
            numbers: [by_target, by_source],
            lengths: [target_lengths, table.flat().source_lengths.to_vec()],
            targets,
        }
    }

    /// For each phrase of one side, the sum of its pairs' `values`.
    pub(crate) fn totals(&self, side: usize, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut totals = vec![0.0; self.lengths[side].len()];
        self.numbers[side]
            .iter()
            .zip(values)
            .for_each(|(&phrase, value)| totals[phrase as usize] += value);
        totals
    }
}

/// `words` as the ids that `to` has for them.
pub(crate) fn renumbered(words: &[WordId], from: &Vocabulary, to: &Vocabulary) -> Vec<WordId> {
    let ids = Vec::from_iter(from.words().map(|word| to.id_or_unknown(word)));
    words.iter().map(|word| ids.get(word.index()).copied().unwrap_or(WordId::UNKNOWN)).collect()
}
