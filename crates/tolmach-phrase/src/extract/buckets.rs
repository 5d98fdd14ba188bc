//! Records of any length in buckets, by the hash of a phrase, so that equal phrases meet.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tolmach_core::{Merge, packed};
use tolmach_io::reduce::stable_hash;

use crate::table::scale_hash;

/// All parts together have at least this many buckets, so that one is sorted in a core's own cache.
const BUCKETS: usize = 1024;

/// Buckets are worked on in about this many tasks.
const TASKS: usize = 64;

/// Records in the order in which they came.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Run(#[serde(with = "packed")] pub(super) Vec<u8>);

pub(super) type Bucket = Vec<Run>;

/// In order of hash.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Buckets(pub(super) Vec<Bucket>);

/// Fills the buckets of all parts.
pub(super) struct Dealer(Vec<Vec<u8>>);

impl Dealer {
    pub(super) fn new(parts: usize) -> Self {
        Self(vec![Vec::new(); BUCKETS.next_multiple_of(parts.max(1))])
    }

    /// The bytes that a record of this phrase must be added to.
    #[inline]
    pub(super) fn bucket(&mut self, phrase: &[u8]) -> &mut Vec<u8> {
        let index = scale_hash(stable_hash(phrase), self.0.len());
        &mut self.0[index]
    }

    pub(super) fn finish(self) -> Buckets {
        let run = |bytes: Vec<u8>| (!bytes.is_empty()).then(|| Run(bytes.as_slice().into()));
        Buckets(self.0.into_iter().map(|bytes| Vec::from_iter(run(bytes))).collect())
    }
}

impl Buckets {
    /// The buckets of each of the parts that they were dealt for.
    pub(super) fn split(self, parts: usize) -> Vec<Self> {
        let (size, mut buckets) = (self.0.len() / parts, self.0.into_iter());
        (0..parts).map(|_| Self(buckets.by_ref().take(size).collect())).collect()
    }

    /// Runs of buckets that are not empty, in order, for threads to take.
    pub(super) fn into_tasks(mut self) -> impl IndexedParallelIterator<Item = Vec<Bucket>> {
        self.0.retain(|bucket| !bucket.is_empty());
        let size = self.0.len().div_ceil(TASKS).max(1);
        self.0.into_par_iter().chunks(size).with_max_len(1)
    }

    /// Merges what [`Dealer`]s for this many `parts` gave.
    pub(super) fn joined(all: Vec<Self>, parts: usize) -> Self {
        let mut joined = Dealer::new(parts).finish();
        all.into_iter().for_each(|more| joined.merge(more));
        joined
    }
}

impl Merge for Buckets {
    fn merge(&mut self, other: Self) {
        self.0.resize(self.0.len().max(other.0.len()), Vec::new());
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| own.extend(other));
    }
}

/// A bucket's records, which `take` reads one at a time, with equal `keys` together. They are in order of
/// the first key's hash, so the order does not depend on the number of buckets.
pub(super) fn sorted<'a, Record: Copy>(
    bucket: &'a [Run],
    take: impl Fn(&mut &'a [u8]) -> Record,
    keys: impl Fn(&Record) -> [&'a [u8]; 2],
) -> Vec<Record> {
    let mut records = Vec::new();
    for mut bytes in bucket.iter().map(|run| &run.0[..]) {
        while !bytes.is_empty() {
            records.push(take(&mut bytes));
        }
    }
    let hashed = |(index, record): (u32, &Record)| {
        let [first, second] = keys(record).map(stable_hash);
        (first, second as u32, index)
    };
    let mut order = Vec::from_iter((0..).zip(&records).map(hashed));
    order.sort_unstable_by_key(|&(first, second, _)| u128::from(first) << 32 | u128::from(second));
    // Different keys seldom have the same hash, so this nearly always only confirms the order.
    for alike in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
        alike.sort_unstable_by_key(|&(_, hash, index)| {
            let [first, second] = keys(&records[index as usize]);
            (first, hash, second)
        });
    }
    order.into_iter().map(|(.., index)| records[index as usize]).collect()
}
