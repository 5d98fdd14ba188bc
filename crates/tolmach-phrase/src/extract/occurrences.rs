//! Finding every occurrence of a phrase pair.

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use tolmach_core::{Span, WordId};

use super::repeats::UniquePhrases;
use super::shards::{Dealer, Shards};
use super::{Job, consistent_phrases};
use crate::selection::LONGEST_RARE_SOURCE;
use crate::{Error, Smoothing};

/// Sentence pairs in one unit of work.
const CHUNK: usize = 1024;

/// A word gives about five occurrences, so that a shard's fit a core's own cache.
const WORDS_PER_SHARD: usize = 8192;

/// Each shard deals to every other, so that their bookkeeping grows as the square of their number.
const MOST_SHARDS: usize = 2048;

/// Set in the source length of a pair that is sure to be pruned, and only counts for its target.
const PRUNED: u8 = 0x80;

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
            self.source_start as usize + usize::from(self.source_length & !PRUNED),
        )
    }

    pub(super) fn is_pruned(&self) -> bool {
        self.source_length & PRUNED != 0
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
    pub(super) first_target_start: u32,
    /// That phrase's count, or with smoothing the number of its profile.
    pub(super) target: u32,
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
    let unique = |words: &[WordId], is_needed: bool| {
        let words = if is_needed && job.scoring.selection.least_uses > 0.0 { words } else { &[] };
        UniquePhrases::find(words, LONGEST_RARE_SOURCE + 1..=job.settings.max_length)
    };
    // Smoothing counts even the pairs that affect no other's relative frequencies.
    let unique: [UniquePhrases; 2] = rayon::join(
        || unique(job.bitext.source().words(), true),
        || unique(words, job.scoring.smoothing == Smoothing::None),
    )
    .into();
    let find_from = |start: usize| {
        let pairs = start..job.bitext.len().min(start + CHUNK);
        let mut found = Vec::new();
        pairs.clone().for_each(|pair| find_in_pair(job, pair, &unique, &mut found));
        job.monitor.advance(pairs.len())?;
        dealer.deal(&found, |occurrence| &words[occurrence.target().range()])
    };
    let hands = (0..job.bitext.len()).into_par_iter().step_by(CHUNK).map(find_from);
    let hands = hands.collect::<Result<_, _>>()?;
    Ok(dealer.finish(hands))
}

fn find_in_pair(
    job: Job<'_>,
    pair: usize,
    unique: &[UniquePhrases; 2],
    found: &mut Vec<Occurrence>,
) {
    let (sources, targets) = (job.bitext.source().range(pair), job.bitext.target().range(pair));
    let links = &job.alignments[pair];
    let classifiers: Vec<_> = (job.statistics.iter())
        .map(|statistic| {
            (statistic.events(), statistic.classifier(links, sources.len(), targets.len()))
        })
        .collect();
    let phrases = consistent_phrases(links, sources.len(), targets.len(), job.settings.max_length);
    let is_pruned = |source: Span| unique[0].contains(source.shifted(sources.start));
    // By start, a bit for each length of a target phrase that has a pair which may be kept.
    let mut needed = vec![0_u64; targets.len()];
    for (_, target) in phrases.iter().filter(|&&(source, _)| !is_pruned(source)) {
        needed[target.start()] |= 1 << (target.len() - 1);
    }
    let counts = |&(_, target): &(Span, Span)| {
        needed[target.start()] >> (target.len() - 1) & 1 == 1
            || !unique[1].contains(target.shifted(targets.start))
    };
    for (source, target) in phrases.into_iter().filter(counts) {
        let events = classifiers.iter().rev().fold(0, |later, (width, classifier)| {
            later << width | classifier.classify(source, target) & ((1 << width) - 1)
        });
        let mark = if is_pruned(source) { PRUNED } else { 0 };
        found.push(Occurrence {
            source_start: (sources.start + source.start()) as u32,
            target_start: (targets.start + target.start()) as u32,
            source_length: source.len() as u8 | mark,
            target_length: target.len() as u8,
            events: events as u16,
        });
    }
}
