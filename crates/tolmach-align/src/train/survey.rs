//! The first pass over a corpus: its words, which pairs to learn from, and a sample of them.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, FilterCounts, LengthFilter, Merge, Monitor, Sample, WordCounts};
use tolmach_io::reduce::{Step, mixed_hash, pair_hashes};

use crate::Error;

#[derive(Serialize, Deserialize)]
pub(super) struct Survey {
    pub(super) words: [WordCounts; 2],
    pub(super) filtered: FilterCounts,
    /// How many pairs the filter keeps of each shard.
    pub(super) kept: BTreeMap<usize, usize>,
    /// Of all the pairs, and of their order unless that is ignored.
    pub(super) fingerprint: u64,
}

impl Merge for Survey {
    fn merge(&mut self, other: Self) {
        self.words.merge(other.words);
        self.filtered.merge(other.filtered);
        self.kept.extend(other.kept);
        self.fingerprint.merge(other.fingerprint);
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct SurveyPairs {
    pub(super) filter: LengthFilter,
    pub(super) ignores_order: bool,
}

impl Step for SurveyPairs {
    type Input = Bitext;
    type Output = Survey;
    type Error = Error;

    fn run(&self, key: usize, bitext: Arc<Bitext>, monitor: &Monitor) -> Result<Survey, Error> {
        monitor.check()?;
        let filtered = self.filter.apply(&bitext).counts(key);
        let placed = |(hash, pair): (u64, usize)| {
            mixed_hash(hash, if self.ignores_order { 0 } else { pair as u64 })
        };
        Ok(Survey {
            words: bitext.sides().map(|text| WordCounts::of(key, text)),
            kept: [(key, filtered.kept())].into(),
            filtered,
            fingerprint: pair_hashes(&bitext)
                .into_iter()
                .zip(key..)
                .map(placed)
                .fold(0, u64::wrapping_add),
        })
    }
}

/// Takes up to `most` pairs, none with a side over `max_length`.
#[derive(Serialize, Deserialize)]
pub(super) struct SamplePairs {
    pub(super) most: usize,
    pub(super) max_length: usize,
    /// It takes one pair in this many, or without that the pairs that have the lowest hashes.
    pub(super) step: Option<usize>,
}

impl Step for SamplePairs {
    type Input = Bitext;
    type Output = Sample<[Vec<String>; 2]>;
    type Error = Error;

    fn run(&self, key: usize, bitext: Arc<Bitext>, _: &Monitor) -> Result<Self::Output, Error> {
        let (mut sample, sides) = (Sample::new(self.most), bitext.sides());
        for (pair, hash) in pair_hashes(&bitext).into_iter().enumerate() {
            let is_short = sides.iter().all(|text| text.sentence(pair).len() <= self.max_length);
            if is_short && self.step.is_none_or(|step| (key + pair).is_multiple_of(step)) {
                sample.offer(self.step.map_or(hash, |_| (key + pair) as u64), || {
                    sides.map(|text| text.tokens(pair).into_iter().map(String::from).collect())
                });
            }
        }
        Ok(sample)
    }
}
