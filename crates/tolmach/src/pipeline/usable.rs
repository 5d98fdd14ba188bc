//! Which pairs of a tokenised corpus are trained on.

use std::collections::HashSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, FilterCounts, LengthFilter, Monitor};
use tolmach_io::reduce::{Shards, Step, pair_hashes};

use crate::Error;

/// As a step, it gives each shard's usable pairs.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Usable {
    filter: LengthFilter,
    /// Pairs that pass the filter and are still not used, by their index in the corpus, in order.
    left_out: Vec<usize>,
}

impl Usable {
    pub(super) fn new(filter: &LengthFilter) -> Self {
        Self { filter: filter.clone(), left_out: Vec::new() }
    }

    /// Their indices within the shard that has this key.
    pub(super) fn of(&self, key: usize, shard: &Bitext) -> Vec<usize> {
        let mut kept = self.filter.apply(shard).kept;
        kept.retain(|pair| self.left_out.binary_search(&(key + pair)).is_err());
        kept
    }

    pub(super) fn leave_out(&mut self, pairs: impl IntoIterator<Item = usize>) {
        self.left_out.extend(pairs);
        self.left_out.sort_unstable();
    }

    /// Leaves out each pair that repeats an earlier one, and gives their number.
    pub(super) fn leave_out_repeats(&mut self, corpus: &Shards<Bitext>) -> Result<usize, Error> {
        let (mut seen, mut repeats) = (HashSet::new(), Vec::new());
        corpus.clone().for_each(|key, shard| {
            let (hashes, usable) = (pair_hashes(&shard), self.of(key, &shard).into_iter());
            repeats
                .extend(usable.filter(|&pair| !seen.insert(hashes[pair])).map(|pair| key + pair));
            Ok::<(), Error>(())
        })?;
        self.leave_out(repeats.iter().copied());
        Ok(repeats.len())
    }
}

impl Step for Usable {
    type Input = Bitext;
    type Output = Bitext;
    type Error = Error;

    fn run(&self, key: usize, shard: Arc<Bitext>, _: &Monitor) -> Result<Bitext, Error> {
        Ok(shard.select(&self.of(key, &shard)))
    }
}

/// Counts the pairs that pass a filter, and all the words of each side.
#[derive(Serialize, Deserialize)]
pub(super) struct Measure(pub(super) LengthFilter);

impl Step for Measure {
    type Input = Bitext;
    type Output = (FilterCounts, [usize; 2]);
    type Error = Error;

    fn run(&self, key: usize, shard: Arc<Bitext>, _: &Monitor) -> Result<Self::Output, Error> {
        Ok((self.0.apply(&shard).counts(key), shard.sides().map(|side| side.words().len())))
    }
}
