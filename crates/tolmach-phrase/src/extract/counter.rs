//! Finding every occurrence of a phrase pair.

use std::borrow::Cow;
use std::fmt;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tolmach_core::{Link, LinkedBitext, Monitor, PhraseStatistic, Span, Vocabulary, WordId};
use tolmach_io::bits::push_varint;

use super::buckets::{Buckets, Dealer};
use super::consistent_phrases;
use super::counts::PhraseCounts;
use super::records::{Variant, link_number};
use super::repeats::UniquePhrases;
use crate::Error;
use crate::selection::LONGEST_RARE_SOURCE;

/// Sentence pairs in one unit of work.
const CHUNK: usize = 2048;

/// Gives the [`PhraseCounts`] of any part of a corpus.
#[derive(Serialize, Deserialize)]
pub struct PhraseCounter<'a> {
    vocabularies: [Cow<'a, Vocabulary>; 2],
    /// Only their names are sent to a cluster.
    #[serde(skip)]
    statistics: Vec<&'a dyn PhraseStatistic>,
    names: Vec<String>,
    max_length: usize,
    /// By side, whether to look for the long phrases that occur once, which only the whole corpus can
    /// tell. Pairs of such a source are sure to be pruned, and are skipped if their target is unique too.
    pub(super) finds_unique: [bool; 2],
}

impl<'a> PhraseCounter<'a> {
    /// It counts the pairs of up to `max_length` words a side, and the events of `statistics`. The
    /// vocabularies are those of the whole corpus's source and target.
    #[must_use]
    pub fn new(
        vocabularies: [&'a Vocabulary; 2],
        statistics: &[&'a dyn PhraseStatistic],
        max_length: usize,
    ) -> Self {
        Self {
            vocabularies: vocabularies.map(Cow::Borrowed),
            statistics: statistics.to_vec(),
            names: statistics.iter().map(|statistic| statistic.name().to_owned()).collect(),
            max_length: max_length.min(u64::BITS as usize),
            finds_unique: [false; 2],
        }
    }

    /// Counts `part`, which has so many source and target words of the corpus before it.
    ///
    /// # Errors
    /// [`Error::Cancelled`] if the monitor cancels.
    pub fn count(
        &self,
        part: &LinkedBitext,
        words_before: [usize; 2],
        monitor: &Monitor,
    ) -> Result<PhraseCounts, Error> {
        self.deal(part, words_before, 1, monitor).map(PhraseCounts)
    }

    /// Gives a counter that was sent to a worker its statistics again. The error is a name that is unknown.
    pub(super) fn find_statistics(
        &mut self,
        known: &[&'a dyn PhraseStatistic],
    ) -> Result<(), String> {
        let find = |name: &String| {
            known.iter().find(|own| own.name() == name).copied().ok_or(name.clone())
        };
        self.statistics = self.names.iter().map(find).collect::<Result<_, _>>()?;
        Ok(())
    }

    pub(super) fn deal(
        &self,
        shard: &LinkedBitext,
        words_before: [usize; 2],
        parts: usize,
        monitor: &Monitor,
    ) -> Result<Buckets, Error> {
        let (bitext, count) = (shard.bitext(), shard.links().len());
        let words = [0, 1].map(|side| bitext.sides()[side].words_in(&self.vocabularies[side]));
        let unique = |side: usize| {
            let words = if self.finds_unique[side] { &words[side][..] } else { &[] };
            UniquePhrases::find(words, LONGEST_RARE_SOURCE + 1..=self.max_length)
        };
        let unique = rayon::join(|| unique(0), || unique(1)).into();
        let search = Search { counter: self, shard, words, unique, words_before };
        let find_from = |start: usize| {
            let (pairs, mut dealer) = (start..count.min(start + CHUNK), Dealer::new(parts));
            pairs.clone().for_each(|pair| search.find_in_pair(pair, &mut dealer));
            monitor.advance(pairs.len()).map(|()| dealer.finish())
        };
        let found = (0..count).into_par_iter().step_by(CHUNK).map(find_from);
        Ok(Buckets::joined(found.collect::<Result<_, _>>()?, parts))
    }
}

impl fmt::Debug for PhraseCounter<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("PhraseCounter").field("statistics", &self.names).finish_non_exhaustive()
    }
}

struct Search<'a> {
    counter: &'a PhraseCounter<'a>,
    shard: &'a LinkedBitext,
    /// These three are by side. The words have the ids of the whole corpus.
    words: [Vec<WordId>; 2],
    unique: [UniquePhrases; 2],
    words_before: [usize; 2],
}

impl Search<'_> {
    fn find_in_pair(&self, pair: usize, dealer: &mut Dealer) {
        let ranges = self.shard.bitext().sides().map(|text| text.range(pair));
        let [sources, targets] =
            [0, 1].map(|side| Encoded::new(&self.words[side][ranges[side].clone()]));
        let (links, [source_length, target_length]) =
            (&self.shard.links()[pair], ranges.clone().map(|own| own.len()));
        let classifiers = Vec::from_iter(self.counter.statistics.iter().map(|statistic| {
            (statistic.events(), statistic.classifier(links, source_length, target_length))
        }));
        let phrases =
            consistent_phrases(links, source_length, target_length, self.counter.max_length);
        let is_unique =
            |side: usize, span: Span| self.unique[side].contains(span.shifted(ranges[side].start));
        let are_pruned = Vec::from_iter(phrases.chunk_by(|a, b| a.0 == b.0).flat_map(|alike| {
            // Equal unlinked words beside its translation can give even a unique source one pair twice.
            let repeats = |at: usize| {
                alike[..at].iter().any(|other| targets.of(other.1) == targets.of(alike[at].1))
            };
            std::iter::repeat_n(
                is_unique(0, alike[0].0) && !(1..alike.len()).any(repeats),
                alike.len(),
            )
        }));
        // By start, a bit for each length of a target phrase that has a pair which may be kept.
        let mut needed = vec![0_u64; target_length];
        for ((_, target), _) in phrases.iter().zip(&are_pruned).filter(|&(_, is_pruned)| !is_pruned)
        {
            needed[target.start()] |= 1 << (target.len() - 1);
        }
        let by_target = links.transposed();
        let event_bytes = classifiers.iter().map(|(width, _)| width).sum::<usize>().div_ceil(8);
        let (mut inner, mut events) = (Vec::new(), vec![0; event_bytes]);
        for ((source, target), is_pruned) in phrases.into_iter().zip(are_pruned) {
            let start = |side: usize, span: Span| {
                (self.words_before[side] + ranges[side].start + span.start()) as u64
            };
            let mut variant = Variant {
                target: targets.of(target),
                source: &[],
                links: &[],
                events: &[],
                count: 1,
                starts: [0, start(1, target)],
            };
            if !is_pruned {
                push_inner_links(&by_target, [source, target], &mut inner);
                events.fill(0);
                let mut first = 0;
                for (width, classifier) in &classifiers {
                    let mut bits = classifier.classify(source, target) & ((1 << width) - 1);
                    while bits != 0 {
                        let event = first + bits.trailing_zeros() as usize;
                        events[event / 8] |= 1 << (event % 8);
                        bits &= bits - 1;
                    }
                    first += width;
                }
                (variant.source, variant.starts[0]) = (sources.of(source), start(0, source));
                (variant.links, variant.events) = (&inner, &events);
            } else if needed[target.start()] >> (target.len() - 1) & 1 == 0 && is_unique(1, target)
            {
                continue;
            }
            variant.push_to(dealer.bucket(variant.target));
        }
    }
}

/// Replaces `bytes` with the links inside a pair of spans. `transposed` has targets as sources.
fn push_inner_links(transposed: &[Link], [source, target]: [Span; 2], bytes: &mut Vec<u8>) {
    bytes.clear();
    let later = &transposed[transposed.partition_point(|link| link.source() < target.start())..];
    for link in later.iter().take_while(|link| link.source() < target.end()) {
        let within = [link.target() - source.start(), link.source() - target.start()];
        push_varint(bytes, link_number(within, source.len()));
    }
}

/// A sentence whose phrases are slices of its bytes.
struct Encoded {
    bytes: Vec<u8>,
    starts: Vec<usize>,
}

impl Encoded {
    fn new(words: &[WordId]) -> Self {
        let mut encoded = Self {
            bytes: Vec::with_capacity(3 * words.len()),
            starts: Vec::with_capacity(words.len() + 1),
        };
        encoded.starts.push(0);
        for word in words {
            push_varint(&mut encoded.bytes, word.0.into());
            encoded.starts.push(encoded.bytes.len());
        }
        encoded
    }

    fn of(&self, span: Span) -> &[u8] {
        &self.bytes[self.starts[span.start()]..self.starts[span.end()]]
    }
}
