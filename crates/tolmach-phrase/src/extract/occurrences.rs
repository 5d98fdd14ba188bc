//! Finding every occurrence of a phrase pair, and counting the target phrases.

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use tolmach_core::Span;

use super::shards::{Dealer, Groups, Shards};
use super::{Job, consistent_phrases};
use crate::Error;

/// Sentence pairs in one unit of work.
const CHUNK: usize = 1024;

/// A word gives about five occurrences, so that a shard's fit a core's own cache.
const WORDS_PER_SHARD: usize = 8192;

/// Each shard deals to every other, so that their bookkeeping grows as the square of their number.
const MOST_SHARDS: usize = 2048;

/// A phrase pair at one place in the bitext.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Occurrence {
    source_start: u32,
    target_start: u32,
    source_length: u8,
    target_length: u8,
    /// A bit for each event of each statistic in turn.
    pub(super) events: u16,
}

impl Occurrence {
    /// Where the source phrase lies among all the source words.
    pub(super) fn source(&self) -> Span {
        Span::new(
            self.source_start as usize,
            self.source_start as usize + usize::from(self.source_length),
        )
    }

    pub(super) fn target(&self) -> Span {
        Span::new(
            self.target_start as usize,
            self.target_start as usize + usize::from(self.target_length),
        )
    }
}

/// An occurrence whose target phrase has been counted.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Counted {
    pub(super) occurrence: Occurrence,
    first_target_start: u32,
    pub(super) target_count: u32,
}

impl Counted {
    /// The same for equal target phrases, and different for others.
    pub(super) fn target_identity(&self) -> (u32, u8) {
        (self.first_target_start, self.occurrence.target_length)
    }
}

pub(super) fn find(job: Job<'_>) -> Result<Shards<Occurrence>, Error> {
    job.monitor.stage("Extracting phrases", job.bitext.len())?;
    let words = job.bitext.target().words();
    let dealer = Dealer::new(MOST_SHARDS.min(words.len() / WORDS_PER_SHARD + 1), job.spill);
    let find_from = |start: usize| {
        let pairs = start..job.bitext.len().min(start + CHUNK);
        let mut found = Vec::new();
        pairs.clone().for_each(|pair| find_in_pair(job, pair, &mut found));
        job.monitor.advance(pairs.len())?;
        dealer.deal(&found, |occurrence| &words[occurrence.target().range()])
    };
    let hands = (0..job.bitext.len()).into_par_iter().step_by(CHUNK).map(find_from);
    let hands = hands.collect::<Result<_, _>>()?;
    Ok(dealer.finish(hands))
}

fn find_in_pair(job: Job<'_>, pair: usize, found: &mut Vec<Occurrence>) {
    let (sources, targets) = (job.bitext.source().range(pair), job.bitext.target().range(pair));
    let links = &job.alignments[pair];
    let classifiers: Vec<_> = (job.statistics.iter())
        .map(|statistic| {
            (statistic.events(), statistic.classifier(links, sources.len(), targets.len()))
        })
        .collect();
    for (source, target) in
        consistent_phrases(links, sources.len(), targets.len(), job.settings.max_length)
    {
        let events = classifiers.iter().rev().fold(0, |later, (width, classifier)| {
            later << width | classifier.classify(source, target) & ((1 << width) - 1)
        });
        found.push(Occurrence {
            source_start: (sources.start + source.start()) as u32,
            target_start: (targets.start + target.start()) as u32,
            source_length: source.len() as u8,
            target_length: target.len() as u8,
            events: events as u16,
        });
    }
}

pub(super) fn count_targets(
    job: Job<'_>,
    by_target: Shards<Occurrence>,
) -> Result<Shards<Counted>, Error> {
    let shards = by_target.count();
    job.monitor.stage("Counting phrases", shards)?;
    let (sources, targets) = (job.bitext.source().words(), job.bitext.target().words());
    let (dealer, mut hands) = (Dealer::new(shards, job.spill), Vec::new());
    let count_shard = |groups: Groups<Occurrence>| {
        let mut counted = Vec::new();
        groups.for_each(|group| {
            let (first_target_start, target_count) = (group[0].target_start, group.len() as u32);
            let count = |&occurrence| Counted { occurrence, first_target_start, target_count };
            counted.extend(group.iter().map(count));
        });
        job.monitor.advance(1)?;
        dealer.deal(&counted, |counted| &sources[counted.occurrence.source().range()])
    };
    by_target.process(
        |occurrence| &targets[occurrence.target().range()],
        count_shard,
        |hand| {
            hands.push(hand);
            Ok(())
        },
    )?;
    Ok(dealer.finish(hands))
}
