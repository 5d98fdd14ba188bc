//! Turning the occurrences of each source phrase into its rows of the table.

use std::cmp::Ordering;

use tolmach_core::Span;

use super::Job;
use super::occurrences::{Counted, Occurrence};
use super::shards::{Groups, Shards};
use super::targets::{Profile, Totals};
use super::words::LinkedWords;
use crate::selection::Candidate;
use crate::table::{Assembly, GroupLayout, TableBuilder};
use crate::{Error, Table};

pub(super) fn score(
    job: Job<'_>,
    by_source: Shards<Counted>,
    totals: &Totals,
) -> Result<Table, Error> {
    job.monitor.stage("Scoring phrases", by_source.count())?;
    let (source_words, target_words) = LinkedWords::both(job);
    let scorer = Scorer {
        job,
        totals,
        source: Side { words: source_words, spans: |found| (found.source(), found.target()) },
        target: Side { words: target_words, spans: |found| (found.target(), found.source()) },
    };
    let layouts = scorer.layouts();
    let score_shard = |groups: Groups<Counted>| {
        let (mut part, mut scores) = (TableBuilder::new(&layouts), Vec::new());
        groups.for_each(|occurrences| scorer.add_source(occurrences, &mut part, &mut scores));
        job.monitor.advance(1)?;
        Ok(part)
    };
    let (mut table, words) = (Assembly::new(&layouts, job.spill), job.bitext.source().words());
    by_source.process(
        |counted| &words[counted.occurrence.source().range()],
        score_shard,
        |part| table.append(part),
    )?;
    drop(scorer);
    let sides = [job.bitext.source(), job.bitext.target()];
    table.finish(sides.map(|text| (text.vocabulary().clone(), text.words().to_vec())))
}

struct Scorer<'a> {
    job: Job<'a>,
    totals: &'a Totals,
    source: Side,
    target: Side,
}

impl Scorer<'_> {
    fn layouts(&self) -> Vec<GroupLayout> {
        let layout =
            |name: &str, width, is_pooled| GroupLayout { name: name.to_owned(), width, is_pooled };
        let statistics = self
            .job
            .statistics
            .iter()
            .map(|statistic| layout(statistic.name(), statistic.events(), true));
        let counts = self.job.settings.keep_counts.then(|| layout(Table::COUNTS, 3, true));
        [layout(Table::TRANSLATION, 4, false)].into_iter().chain(statistics).chain(counts).collect()
    }

    fn add_source(
        &self,
        occurrences: &mut [Counted],
        part: &mut TableBuilder,
        scores: &mut Vec<f32>,
    ) {
        let (source, source_count) = (occurrences[0].occurrence.source(), occurrences.len() as f32);
        let mut candidates = self.candidates(occurrences);
        self.job.scoring.selection.apply(&mut candidates, source.len());
        if !candidates.is_empty() {
            part.begin_source(source);
        }
        for Candidate { pair: (same_pair, typical), count, scores: translation } in candidates {
            scores.clear();
            scores.extend(translation);
            self.push_statistics(same_pair, scores);
            if self.job.settings.keep_counts {
                scores.extend([self.totals.target_of(&same_pair[0]).count, source_count, count]);
            }
            let links = (0..).zip(typical.target().range()).flat_map(|(target, position)| {
                self.target.partners(&typical, position).map(move |source| [source, target])
            });
            part.push(typical.target(), links, scores);
        }
    }

    /// The pairs that are common enough: each one's occurrences, and one that has its usual links.
    fn candidates<'o>(
        &self,
        occurrences: &'o mut [Counted],
    ) -> Vec<Candidate<(&'o [Counted], Occurrence)>> {
        let (Job { settings, scoring, .. }, numbers) = (self.job, &self.totals.numbers);
        let is_same = |a: &Counted, b: &Counted| a.target_identity() == b.target_identity();
        occurrences.sort_by_key(Counted::target_identity);
        let source = Profile::of(occurrences.chunk_by(is_same).map(<[_]>::len)).marginal(numbers);
        let longest = settings.max_singleton_length.unwrap_or(usize::MAX);
        let is_common = |same_pair: &&mut [Counted]| {
            let Counted { occurrence, .. } = same_pair[0];
            let is_short = occurrence.source().len().max(occurrence.target().len()) <= longest;
            same_pair.len() >= scoring.min_count as usize && (same_pair.len() > 1 || is_short)
        };
        let candidate = |same_pair: &'o mut [Counted]| {
            let (count, target) = (same_pair.len() as f32, self.totals.target_of(&same_pair[0]));
            let [backward, forward] =
                scoring.smoothing.probabilities(count, [target, source], numbers);
            let by_source = self.source.with_commonest_links(same_pair);
            let typical = self.target.with_commonest_links(same_pair);
            let scores = [
                backward,
                self.source.words.weight(by_source.source()),
                forward,
                self.target.words.weight(typical.target()),
            ];
            Candidate { pair: (&*same_pair, typical), count, scores }
        };
        occurrences.chunk_by_mut(is_same).filter(is_common).map(candidate).collect()
    }

    fn push_statistics(&self, same_pair: &[Counted], scores: &mut Vec<f32>) {
        let mut counts = [0; u16::BITS as usize];
        for counted in same_pair {
            (0..).zip(&mut counts).for_each(|(event, count)| {
                *count += u32::from(counted.occurrence.events >> event & 1)
            });
        }
        let mut counts = &counts[..];
        for statistic in self.job.statistics {
            let (own, rest) = counts.split_at(statistic.events());
            let start = scores.len();
            scores.resize(start + own.len(), 0.0);
            statistic.estimate(own, &mut scores[start..]);
            counts = rest;
        }
    }
}

/// The links of occurrences, as seen from their source or from their target words.
struct Side {
    words: LinkedWords,
    /// An occurrence's span on this side, and on the other.
    spans: fn(&Occurrence) -> (Span, Span),
}

impl Side {
    /// An occurrence with the pair's most frequent links. As in Moses, a tie goes to the greater
    /// list of links per word, so the two sides may settle it differently.
    fn with_commonest_links(&self, same_pair: &mut [Counted]) -> Occurrence {
        let compare = |a: &Counted, b: &Counted| self.compare_links(&a.occurrence, &b.occurrence);
        same_pair.sort_by(compare);
        let commonest =
            same_pair.chunk_by(|a, b| compare(a, b).is_eq()).max_by_key(|run| run.len());
        commonest.expect("a pair has an occurrence")[0].occurrence
    }

    fn compare_links(&self, a: &Occurrence, b: &Occurrence) -> Ordering {
        ((self.spans)(a).0.range().zip((self.spans)(b).0.range()))
            .map(|(in_a, in_b)| self.partners(a, in_a).cmp(self.partners(b, in_b)))
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    }

    /// The positions within the other phrase that the word at `position` is linked to.
    fn partners(&self, occurrence: &Occurrence, position: usize) -> impl Iterator<Item = u8> {
        let start = (self.spans)(occurrence).1.start() as u32;
        self.words.partners(position).iter().map(move |partner| (partner - start) as u8)
    }
}
