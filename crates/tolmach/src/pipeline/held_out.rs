//! Setting part of a corpus aside, to tune on.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Monitor, Text};
use tolmach_corpus::ParallelCorpus;
use tolmach_io::reduce::{Sharding, Shards, Step, Steps, sentence_hashes};

use super::usable::Usable;
use crate::Error;

/// At most one pair in this many is held out.
const SHARE: usize = 20;

/// Tuning on fewer pairs overfits.
const FEWEST: usize = 200;

/// Longer sentences are slow to decode, and do not improve the weights.
const LONGEST: usize = 60;

/// They are chosen from at most this many pairs, which bounds the memory for that.
const MOST_CANDIDATES: usize = 1_000_000;

pub(super) fn add_steps(steps: &mut Steps) {
    steps.add_reduce::<ListCandidates>();
    steps.add_reduce::<CountSentences>();
    steps.add_reduce::<FetchPairs>();
}

/// A pair's index, and the hashes of its sides.
pub(super) type Candidate = (usize, [u64; 2]);

/// Up to `most` of the `count` usable pairs, in order and evenly spread; none if the corpus is too small.
///
/// Neither side of any occurs twice, because tuning on a sentence that was also trained on would
/// give too much weight to long phrases.
pub(super) fn choose(
    corpus: &Shards<Bitext>,
    (usable, count): (&Usable, usize),
    most: usize,
    monitor: &Monitor,
) -> Result<Vec<Candidate>, Error> {
    let wanted = most.min(count / SHARE);
    if most == 0 || wanted < FEWEST.min(most) {
        return Ok(Vec::new());
    }
    let list = ListCandidates { usable: usable.clone(), step: count.div_ceil(MOST_CANDIDATES) };
    let mut suitable =
        Vec::from_iter(corpus.clone().reduce(&list, monitor)?.into_values().flatten());
    let hashes = [0, 1].map(|side| {
        let mut hashes = Vec::from_iter(suitable.iter().map(|(_, hashes)| hashes[side]));
        hashes.sort_unstable();
        hashes.dedup();
        hashes
    });
    let sentences = CountSentences { usable: list.usable, hashes };
    let counts = corpus.clone().reduce(&sentences, monitor)?;
    let is_unique = |side: usize, hash: u64| {
        sentences.hashes[side].binary_search(&hash).is_ok_and(|at| counts[side][at] == 1)
    };
    suitable.retain(|&(_, [source, target])| is_unique(0, source) && is_unique(1, target));
    let count = wanted.min(suitable.len());
    if count < FEWEST.min(most) {
        return Ok(Vec::new());
    }
    Ok((0..count).map(|index| suitable[index * suitable.len() / count]).collect())
}

#[derive(Serialize, Deserialize)]
struct ListCandidates {
    usable: Usable,
    /// One pair in this many is looked at.
    step: usize,
}

impl Step for ListCandidates {
    type Input = Bitext;
    type Output = BTreeMap<usize, Vec<Candidate>>;
    type Error = Error;

    fn run(&self, key: usize, shard: Arc<Bitext>, _: &Monitor) -> Result<Self::Output, Error> {
        let [sources, targets] = shard.sides().map(sentence_hashes);
        let suits = |&pair: &usize| {
            (key + pair).is_multiple_of(self.step) && shard.pair(pair).0.len() <= LONGEST
        };
        let suitable = self.usable.of(key, &shard).into_iter().filter(suits);
        Ok([(key, suitable.map(|pair| (key + pair, [sources[pair], targets[pair]])).collect())]
            .into())
    }
}

/// Counts, among the usable pairs, the sentences of each side that have these sorted hashes.
#[derive(Serialize, Deserialize)]
struct CountSentences {
    usable: Usable,
    hashes: [Vec<u64>; 2],
}

impl Step for CountSentences {
    type Input = Bitext;
    type Output = [Vec<u64>; 2];
    type Error = Error;

    fn run(&self, key: usize, shard: Arc<Bitext>, _: &Monitor) -> Result<Self::Output, Error> {
        let usable = self.usable.of(key, &shard);
        Ok([0, 1].map(|side| {
            let (own, mut counts) =
                (sentence_hashes(shard.sides()[side]), vec![0; self.hashes[side].len()]);
            let found =
                usable.iter().filter_map(|&pair| self.hashes[side].binary_search(&own[pair]).ok());
            found.for_each(|at| counts[at] += 1);
            counts
        }))
    }
}

/// The `held` pairs as the corpus has them, if there are any.
pub(super) fn fetch(
    corpus: Shards<ParallelCorpus>,
    held: &[Candidate],
    monitor: &Monitor,
) -> Result<Option<ParallelCorpus>, Error> {
    if held.is_empty() {
        return Ok(None);
    }
    let pairs =
        corpus.reduce(&FetchPairs(held.iter().map(|&(pair, _)| pair).collect()), monitor)?;
    Ok(Some(ParallelCorpus::from_pairs(pairs.into_values())))
}

#[derive(Serialize, Deserialize)]
struct FetchPairs(Vec<usize>);

impl Step for FetchPairs {
    type Input = ParallelCorpus;
    type Output = BTreeMap<usize, (String, String)>;
    type Error = Error;

    fn run(
        &self,
        key: usize,
        shard: Arc<ParallelCorpus>,
        _: &Monitor,
    ) -> Result<Self::Output, Error> {
        let fetch = |&pair: &usize| {
            let index = pair.checked_sub(key)?;
            Some((pair, (shard.source().get(index)?.into(), shard.target().get(index)?.into())))
        };
        Ok(self.0.iter().filter_map(fetch).collect())
    }
}

/// `text` without the target sentences of the `held` pairs, and the number of its words then.
pub(super) fn removed_from(
    text: Shards<Text>,
    held: &[Candidate],
    sharding: &Sharding,
) -> Result<(Shards<Text>, usize), Error> {
    let held = HashSet::<u64>::from_iter(held.iter().map(|&(_, [_, target])| target));
    let (mut writer, mut words) = (sharding.writer(), 0);
    text.for_each(|_, shard| {
        let hashes = sentence_hashes(&shard);
        let kept =
            shard.select((0..shard.len()).filter(|&sentence| !held.contains(&hashes[sentence])));
        words += kept.words().len();
        writer.push(kept.len(), kept)
    })?;
    Ok((writer.finish(), words))
}

/// The `pairs` whose sources `corpus` lacks, if there are any.
pub(super) fn with_new_sources(
    pairs: &ParallelCorpus,
    corpus: &Shards<ParallelCorpus>,
) -> Result<Option<ParallelCorpus>, Error> {
    let mut new: HashSet<&str> = pairs.source().iter().collect();
    corpus.clone().for_each(|_, shard| {
        shard.source().iter().for_each(|seen| _ = new.remove(seen));
        Ok::<(), Error>(())
    })?;
    let is_usable = |(source, target): &(&str, &str)| {
        new.contains(source) && !source.trim().is_empty() && !target.trim().is_empty()
    };
    Ok(Some(ParallelCorpus::from_pairs(pairs.pairs().filter(is_usable)))
        .filter(|new| !new.is_empty()))
}
