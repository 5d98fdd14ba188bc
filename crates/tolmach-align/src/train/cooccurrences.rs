//! Choosing the stem pairs that get parameters, from those that share a sentence.
//!
//! Their counts are shuffled by source stem, since all of them may not fit in memory. If there are more
//! than the lexicon may have, those that the first round would expect to link least often are dropped.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{CountMatrix, Event, Monitor, WordId};
use tolmach_io::Thousands;
use tolmach_io::reduce::{Merged, Shards, Step, even_ranges};

use super::stemmed::StemmedPairs;
use crate::lexicon::{Pairs, PairsBuilder, SentencePair, cooccurring};
use crate::{Error, fixed};

/// An occurrence brings a stem about this many partners.
const PARTNERS: u64 = 25;

/// Pairs are ranked by this many of the highest bits of their worth, which give eight steps to a doubling.
const RANK_BITS: u32 = 12;

/// By side and stem, how often it occurs in the pairs that are learned from.
pub(super) type Frequencies = [Vec<u64>; 2];

/// The stem pairs with their fixed-point counts, when each sentence pair is spread evenly over its cells.
pub(super) fn index(
    corpus: &Shards<StemmedPairs>,
    dictionary: &[SentencePair<'_>],
    frequencies: &Frequencies,
    most: usize,
    monitor: &Monitor,
) -> Result<(Pairs, Vec<u64>), Error> {
    let stem_counts = frequencies.each_ref().map(Vec::len);
    let partners = frequencies[0].iter().map(|count| (count * PARTNERS).min(stem_counts[1] as u64));
    let count = CountCooccurrences {
        stem_counts,
        parts: even_ranges(&Vec::from_iter(partners), corpus.parts()),
        dictionary: dictionary.iter().map(|entry| entry.map(<[_]>::to_vec)).collect(),
    };
    let parts = corpus.clone().shuffle(&count, monitor)?;
    let ranking = Ranking { frequencies: Cow::Borrowed(frequencies) };
    let (least_rank, kept) = match parts.as_whole().map(|all| all.0.len()) {
        Some(all) if all <= most => (0, all),
        _ => cut(&parts.clone().reduce(&ranking, monitor)?, most, monitor),
    };
    let mut pairs = PairsBuilder::new(stem_counts, kept);
    parts.map(&Selection { ranking, least_rank }, monitor)?.for_each(|_, rows| {
        pairs.push(&rows);
        Ok::<(), Error>(())
    })?;
    Ok(pairs.finish())
}

/// The least rank that leaves at most `most` pairs, and how many it leaves.
fn cut(by_rank: &[u64], most: usize, monitor: &Monitor) -> (usize, usize) {
    let mut above = 0;
    let is_too_many = |&pairs: &u64| {
        above += pairs as usize;
        above > most
    };
    let least_rank = by_rank.iter().rposition(is_too_many).map_or(0, |rank| rank + 1);
    let [kept, all] = [least_rank, 0].map(|least| by_rank[least..].iter().sum::<u64>() as usize);
    if kept < all {
        let [kept, all] = [kept, all].map(Thousands);
        monitor.report(Event::Summary(&format!("Kept the likeliest {kept} of {all} word pairs")));
    }
    (least_rank, kept)
}

#[derive(Serialize, Deserialize)]
pub(super) struct CountStems(pub(super) [usize; 2]);

impl Step for CountStems {
    type Input = StemmedPairs;
    type Output = Frequencies;
    type Error = Error;

    fn run(&self, _: usize, pairs: Arc<StemmedPairs>, _: &Monitor) -> Result<Frequencies, Error> {
        let mut frequencies = self.0.map(|stems| vec![0; stems]);
        for pair in pairs.sentences() {
            for (counts, words) in frequencies.iter_mut().zip(pair) {
                words.iter().for_each(|word| counts[word.index()] += 1);
            }
        }
        Ok(frequencies)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct CountCooccurrences {
    stem_counts: [usize; 2],
    /// The source stems of each part.
    parts: Vec<Range<usize>>,
    /// It is counted with the first shard.
    dictionary: Vec<[Vec<WordId>; 2]>,
}

impl Step for CountCooccurrences {
    type Input = StemmedPairs;
    type Output = Vec<CountMatrix>;
    type Error = Error;

    fn run(
        &self,
        key: usize,
        pairs: Arc<StemmedPairs>,
        monitor: &Monitor,
    ) -> Result<Self::Output, Error> {
        let mut sentences = pairs.sentences();
        sentences.extend(
            self.dictionary
                .iter()
                .filter(|_| key == 0)
                .map(|[source, target]| [&source[..], target]),
        );
        Ok(cooccurring(&sentences, self.stem_counts, &self.parts, monitor)?)
    }
}

/// Counts the pairs of each rank.
#[derive(Serialize, Deserialize)]
pub(super) struct Ranking<'a> {
    frequencies: Cow<'a, Frequencies>,
}

impl Ranking<'_> {
    /// A pair's worth is its count times its probability in each direction, up to a constant.
    #[inline]
    fn rank(&self, (source, target, count): (u32, u32, u64)) -> usize {
        let frequency = |side: usize, stem: u32| (self.frequencies[side][stem as usize] + 1) as f32;
        let count = fixed::to(count);
        let worth = count * (count / frequency(0, source)) * (count / frequency(1, target));
        (worth.to_bits() >> (u32::BITS - RANK_BITS)) as usize
    }
}

impl Step for Ranking<'_> {
    type Input = Merged<CountMatrix>;
    type Output = Vec<u64>;
    type Error = Error;

    fn run(&self, _: usize, rows: Arc<Self::Input>, monitor: &Monitor) -> Result<Vec<u64>, Error> {
        monitor.check()?;
        let mut by_rank = vec![0; 1 << RANK_BITS];
        rows.0.entries().for_each(|entry| by_rank[self.rank(entry)] += 1);
        Ok(by_rank)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Selection<'a> {
    ranking: Ranking<'a>,
    least_rank: usize,
}

impl Step for Selection<'_> {
    type Input = Merged<CountMatrix>;
    type Output = CountMatrix;
    type Error = Error;

    fn run(
        &self,
        _: usize,
        rows: Arc<Self::Input>,
        monitor: &Monitor,
    ) -> Result<CountMatrix, Error> {
        monitor.check()?;
        if self.least_rank == 0 {
            return Ok(Arc::unwrap_or_clone(rows).0);
        }
        let mut kept = CountMatrix::default();
        for (source, targets, counts) in rows.0.rows() {
            let entries = targets.iter().copied().zip(counts.iter().copied());
            let is_kept = |&(target, count): &(u32, u64)| {
                self.ranking.rank((source, target, count)) >= self.least_rank
            };
            kept.push_row(source, entries.filter(is_kept));
        }
        Ok(kept)
    }
}
