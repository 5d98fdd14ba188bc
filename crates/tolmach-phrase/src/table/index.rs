//! What a table does not keep because decoding has no use for it: finding a pair by both its
//! phrases, and telling which pairs share a target phrase.

use tolmach_core::{Vocabulary, WordId};
use tolmach_io::{Error, Scratch, Spill};

use super::{Entry, Flat, Table, hash_phrase, scale_hash};

/// A hash table of pair numbers, with linear probing. A slot holds a number plus 1, or 0.
struct Slots(Scratch<u32>);

impl Slots {
    fn new(pairs: usize, spill: &Spill) -> Result<Self, Error> {
        Scratch::zeroed(2 * pairs + 1, spill).map(Self)
    }

    /// The pair that `is_it` accepts, or else the free slot for one.
    #[inline]
    fn find(&self, hash: u64, is_it: impl Fn(usize) -> bool) -> Result<usize, usize> {
        let (slots, mut slot) = (&*self.0, scale_hash(hash, self.0.len()));
        while let Some(pair) = (slots[slot] as usize).checked_sub(1) {
            if is_it(pair) {
                return Ok(pair);
            }
            slot = if slot + 1 == slots.len() { 0 } else { slot + 1 };
        }
        Err(slot)
    }

    /// Inserts `pair`, unless there is one that `is_same` accepts. Then it gives that one.
    fn insert(&mut self, hash: u64, pair: usize, is_same: impl Fn(usize) -> bool) -> Option<usize> {
        self.find(hash, is_same).map_err(|free| self.0[free] = pair as u32 + 1).ok()
    }
}

pub(crate) struct PairIndex<'a> {
    table: &'a Flat,
    pairs: Slots,
}

impl<'a> PairIndex<'a> {
    pub(crate) fn new(table: &'a Table, spill: &Spill) -> Result<Self, Error> {
        let mut pairs = Slots::new(table.len(), spill)?;
        for entry in table.entries() {
            pairs.insert(hash_pair(entry.source, entry.target()), entry.pair, |_| false);
        }
        Ok(Self { table: table.flat(), pairs })
    }

    /// `source` is what [`Table::find`] gives.
    pub(crate) fn find(&self, source: usize, target: &[WordId]) -> Option<Entry<'a>> {
        let entry = |pair: usize| Entry { table: self.table, source, pair };
        let own = self.table.pairs_of(source);
        let is_it = |pair: usize| own.contains(&pair) && entry(pair).target() == target;
        self.pairs.find(hash_pair(source, target), is_it).ok().map(entry)
    }
}

fn hash_pair(source: usize, target: &[WordId]) -> u64 {
    hash_phrase(&[WordId(source as u32)]).rotate_left(17) ^ hash_phrase(target)
}

/// A number for each distinct phrase. Index 1 is the source side and 0 the target side, so that
/// each goes with the phrase probability that is conditioned on it.
pub(crate) struct GivenPhrases {
    /// By pair.
    pub(crate) numbers: [Scratch<u32>; 2],
    /// By number.
    pub(crate) lengths: [Vec<u8>; 2],
    table: Flat,
    /// The first pair of each target phrase.
    targets: Slots,
}

impl GivenPhrases {
    pub(crate) fn new(table: &Table, spill: &Spill) -> Result<Self, Error> {
        let (flat, mut targets) = (table.flat(), Slots::new(table.len(), spill)?);
        let (mut by_target, mut lengths) = (Scratch::zeroed(table.len(), spill)?, Vec::new());
        for entry in table.entries() {
            let target = entry.target();
            let is_same = |other: usize| flat.target_phrase(other) == target;
            by_target[entry.pair] = match targets.insert(hash_phrase(target), entry.pair, is_same) {
                Some(first) => by_target[first],
                None => {
                    lengths.push(target.len() as u8);
                    lengths.len() as u32 - 1
                }
            };
        }
        let sources = table.entries().map(|entry| entry.source as u32);
        Ok(Self {
            numbers: [by_target, Scratch::filled(table.len(), sources, spill)?],
            lengths: [lengths, flat.source_lengths.to_vec()],
            table: flat.clone(),
            targets,
        })
    }

    pub(crate) fn find_target(&self, phrase: &[WordId]) -> Option<usize> {
        let is_it = |pair: usize| self.table.target_phrase(pair) == phrase;
        Some(self.numbers[0][self.targets.find(hash_phrase(phrase), is_it).ok()?] as usize)
    }

    /// Sets `totals` to the sum of `values` over the pairs of each phrase of one side.
    pub(crate) fn add_up(
        &self,
        side: usize,
        values: impl IntoIterator<Item = f64>,
        totals: &mut [f64],
    ) {
        totals.fill(0.0);
        for (&phrase, value) in self.numbers[side].iter().zip(values) {
            totals[phrase as usize] += value;
        }
    }
}

/// `words` as the ids that `to` has for them.
pub(crate) fn renumbered(words: &[WordId], from: &Vocabulary, to: &Vocabulary) -> Vec<WordId> {
    let ids = Vec::from_iter(from.words().map(|word| to.id_or_unknown(word)));
    words.iter().map(|word| ids.get(word.index()).copied().unwrap_or(WordId::UNKNOWN)).collect()
}
