//! With all the pairs of each target phrase together: counting it, and settling each pair's links.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tolmach_core::{Cancelled, Merge, Monitor};
use tolmach_io::reduce::{Merged, Step};

use super::buckets::{Bucket, Buckets, Dealer};
use super::counts::{PhraseCounts, by_pair};
use super::lexical::LexicalWeights;
use super::profile::Profile;
use super::records::{Pair, Variant, length, links};
use crate::Error;
use crate::smooth::CountsOfCounts;

/// The count of each pair of one target phrase.
fn pair_counts<'a>(of_target: &'a [Variant<'_>]) -> impl Iterator<Item = u64> + 'a {
    of_target.chunk_by(|a, b| a.source == b.source).flat_map(|pair| {
        let count = pair.iter().map(|variant| variant.count).sum();
        let (each, pairs) = if pair[0].source.is_empty() { (1, count) } else { (count, 1) };
        (0..pairs).map(move |_| each)
    })
}

/// For smoothing, which must know of all the pairs, pruned ones too.
#[derive(Serialize, Deserialize)]
pub(super) struct CountCounts;

impl Step for CountCounts {
    type Input = Merged<PhraseCounts>;
    type Output = CountsOfCounts;
    type Error = Error;

    fn run(
        &self,
        _: usize,
        part: Arc<Self::Input>,
        monitor: &Monitor,
    ) -> Result<CountsOfCounts, Error> {
        let count = |mut numbers: CountsOfCounts, bucket: &Bucket| {
            let variants = by_pair(bucket);
            let counts = variants.chunk_by(|a, b| a.target == b.target).flat_map(pair_counts);
            counts.for_each(|count| numbers.add(count as f32));
            monitor.check().map(|()| numbers)
        };
        let PhraseCounts(Buckets(buckets)) = &part.0;
        let each = buckets.par_iter().try_fold(CountsOfCounts::default, count);
        Ok(each.try_reduce(CountsOfCounts::default, |mut all, more| {
            all.merge(more);
            Ok::<_, Cancelled>(all)
        })?)
    }
}

/// Gives each distinct pair once, dealt by source phrase.
#[derive(Serialize, Deserialize)]
pub(super) struct CountTargets {
    pub(super) weights: LexicalWeights,
    pub(super) min_count: u32,
    /// The most words on either side of a pair that is seen once and is kept.
    pub(super) longest_singleton: usize,
    pub(super) parts: usize,
}

impl Step for CountTargets {
    type Input = Merged<PhraseCounts>;
    type Output = Vec<Buckets>;
    type Error = Error;

    fn run(
        &self,
        _: usize,
        part: Arc<Self::Input>,
        monitor: &Monitor,
    ) -> Result<Vec<Buckets>, Error> {
        let Merged(PhraseCounts(buckets)) = Arc::unwrap_or_clone(part);
        let deal = |task: Vec<Bucket>| {
            let mut dealer = Dealer::new(self.parts);
            for bucket in task {
                let mut variants = by_pair(&bucket);
                variants
                    .chunk_by_mut(|a, b| a.target == b.target)
                    .for_each(|own| self.deal(own, &mut dealer));
                monitor.check()?;
            }
            Ok::<_, Cancelled>(dealer.finish())
        };
        let dealt = buckets.into_tasks().map(deal).collect::<Result<_, _>>()?;
        Ok(Buckets::joined(dealt, self.parts).split(self.parts))
    }
}

impl CountTargets {
    fn deal(&self, of_target: &mut [Variant<'_>], dealer: &mut Dealer) {
        let (profile, target) = (Profile::of(pair_counts(of_target)), of_target[0].target);
        let target_start = of_target.iter().map(|variant| variant.starts[1]).min().unwrap_or(0);
        let (mut counts, mut events) = (Vec::new(), Vec::new());
        for pair in of_target.chunk_by_mut(|a, b| a.source == b.source) {
            let (source, count) = (pair[0].source, pair.iter().map(|variant| variant.count).sum());
            let is_long = || length(source).max(length(target)) > self.longest_singleton;
            if source.is_empty() {
                continue;
            } else if count < self.min_count.into() || count == 1 && is_long() {
                Pair::push_rare(source, count, dealer.bucket(source));
                continue;
            }
            let link_sets = commonest_links(pair);
            let mut variant = Variant::sum(pair, &mut counts, &mut events);
            (variant.links, variant.starts[1]) = (link_sets[1], target_start);
            let lexical = self.weights.of([source, target], link_sets);
            Pair { variant, lexical, target: profile }.push_to(dealer.bucket(source));
        }
    }
}

/// A pair's most frequent links, as its source sees them and as its target does. As in Moses, a tie goes
/// to the greater list of links per word, so the two sides may settle it differently.
fn commonest_links<'a>(pair: &mut [Variant<'a>]) -> [&'a [u8]; 2] {
    if let [only] = pair {
        return [only.links; 2];
    }
    pair.sort_unstable_by_key(|variant| variant.links);
    let runs = pair.chunk_by(|a, b| a.links == b.links);
    let counted =
        runs.map(|run| (run[0].links, run.iter().map(|variant| variant.count).sum::<u64>()));
    let (most, lengths) =
        (counted.clone().map(|own| own.1).max(), [pair[0].source, pair[0].target].map(length));
    let tied = counted.filter(|own| Some(own.1) == most).map(|own| own.0);
    if let (Some(only), None) = (tied.clone().next(), tied.clone().nth(1)) {
        return [only; 2];
    }
    [0, 1].map(|side| {
        let partners = |bytes: &&[u8]| {
            let mut by_word = vec![Vec::new(); lengths[side]];
            links(bytes, lengths[0]).for_each(|link| by_word[link[side]].push(link[1 - side]));
            by_word
        };
        tied.clone().max_by_key(partners).unwrap_or_default()
    })
}
