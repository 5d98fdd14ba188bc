//! Counting the target phrases, and dealing their occurrences by source phrase.

use std::sync::{Mutex, PoisonError};

use super::Job;
use super::occurrences::{Counted, Occurrence};
use super::shards::{Dealer, Groups, Shards};
use crate::smooth::{CountsOfCounts, Marginal};
use crate::table::Pool;
use crate::{Error, Smoothing};

/// A phrase's count, and how many of its pairs were seen once, twice, and more often.
#[derive(Clone, Copy, Default)]
pub(super) struct Profile([u32; 4]);

impl Profile {
    pub(super) fn of(pair_counts: impl Iterator<Item = usize>) -> Self {
        let mut profile = Self::default();
        for count in pair_counts {
            profile.0[0] += count as u32;
            profile.0[count.min(3)] += 1;
        }
        profile
    }

    pub(super) fn marginal(self, numbers: &CountsOfCounts) -> Marginal {
        let classes = (1..).zip(&self.0[1..]).filter(|&(_, &pairs)| pairs > 0);
        let discounts = classes
            .map(|(count, &pairs)| f64::from(numbers.discount(count as f32)) * f64::from(pairs));
        let partners = self.0[1..].iter().sum::<u32>().into();
        Marginal { count: self.0[0] as f32, partners, freed: discounts.sum() }
    }
}

/// What smoothing needs to know about all the pairs, pruned ones too.
pub(super) struct Totals {
    pub(super) numbers: CountsOfCounts,
    /// With smoothing, the distinct profiles of target phrases. Without, none.
    profiles: Pool<u32>,
}

impl Totals {
    pub(super) fn target_of(&self, counted: &Counted) -> Marginal {
        if self.profiles.len() == 0 {
            return Marginal { count: counted.target as f32, partners: 0.0, freed: 0.0 };
        }
        let profile = self.profiles.row(counted.target).try_into().unwrap_or_default();
        Profile(profile).marginal(&self.numbers)
    }
}

pub(super) fn count(
    job: Job<'_>,
    by_target: Shards<Occurrence>,
) -> Result<(Shards<Counted>, Totals), Error> {
    let shards = by_target.count();
    job.monitor.stage("Counting phrases", shards)?;
    let (sources, targets) = (job.bitext.source().words(), job.bitext.target().words());
    let source = |occurrence: &Occurrence| &sources[occurrence.source().range()];
    let (dealer, mut hands) = (Dealer::new(shards, job.spill), Vec::new());
    let totals = Mutex::new(Totals { numbers: CountsOfCounts::default(), profiles: Pool::new() });
    let count_shard = |groups: Groups<Occurrence>| {
        let (mut counted, mut numbers, mut profiles) =
            (Vec::new(), CountsOfCounts::default(), Pool::new());
        groups.for_each(|group| {
            let mut target = group.len() as u32;
            if job.scoring.smoothing != Smoothing::None {
                let mut phrases = Vec::from_iter(group.iter().map(source));
                phrases.sort_unstable();
                let counts = phrases.chunk_by(PartialEq::eq).map(<[_]>::len);
                target = profiles
                    .insert(&Profile::of(counts.inspect(|&count| numbers.add(count as f32))).0);
            }
            let first_target_start = group[0].target().start() as u32;
            let kept = group.iter().filter(|occurrence| !occurrence.is_pruned());
            counted.extend(kept.map(|&occurrence| Counted {
                occurrence,
                first_target_start,
                target,
            }));
        });
        if profiles.len() > 0 {
            // The profiles' numbers depend on timing, but nothing in the table does.
            let mut totals = totals.lock().unwrap_or_else(PoisonError::into_inner);
            totals.numbers.merge(&numbers);
            let renumbered = totals.profiles.absorb(&profiles);
            counted.iter_mut().for_each(|one| one.target = renumbered[one.target as usize]);
        }
        job.monitor.advance(1)?;
        dealer.deal(&counted, |counted| source(&counted.occurrence))
    };
    by_target.process(
        |occurrence| &targets[occurrence.target().range()],
        count_shard,
        |hand| {
            hands.push(hand);
            Ok(())
        },
    )?;
    Ok((dealer.finish(hands), totals.into_inner().unwrap_or_else(PoisonError::into_inner)))
}
