//! How strongly the single words of the two languages go together.
//!
//! Each word starts with the few that correlate best with it. Within each sentence pair they then
//! compete, so that a word that has a better partner there stops counting for the others.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use tolmach_core::{Cancelled, Monitor, Text, WordId, log_likelihood_ratio};

use super::places::Indexed;
use super::rows::each_row;

const CANDIDATES: usize = 24;
const ROUNDS: usize = 5;

/// The first rounds ignore where words stand, or a word would never leave a wrong partner in its place.
const ROUNDS_WITHOUT_PLACES: usize = 2;

/// A word's weight for each place falls by e to this power from one end of the sentence to the other.
const TENSION: f32 = 4.0;

/// What having no partner weighs, against a partner's probability at the best place.
const ALONE: f32 = 0.002;

/// A pair of words weighs this much more for a sure pair on either side of it.
const NEIGHBOUR: f32 = 6.0;

/// The probability of a word given any that is not its candidate.
const FLOOR: f32 = 1e-4;

/// Counts are whole numbers of this part, so that their sum does not depend on the threads.
const UNIT: f32 = 1.0 / (1 << 24) as f32;

pub(super) struct Lexicon {
    /// By source word, where its candidates start.
    starts: Vec<usize>,
    /// Each source word's, in order.
    targets: Vec<WordId>,
    /// By candidate: P(source given target), and P(target given source).
    probabilities: Vec<[f32; 2]>,
    /// By side and word, the share of its occurrences that have no partner.
    alone: [Vec<f32>; 2],
}

/// Two words of a sentence pair that are each other's candidates.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    /// In the source and in the target.
    pub(super) positions: [usize; 2],
    /// The probability that each has the other as its partner, multiplied.
    pub(super) agreement: f32,
    candidate: usize,
    weights: [f32; 2],
}

/// From 1 at the same proportional place, down with the distance.
fn closeness(positions: [usize; 2], lengths: [usize; 2]) -> f32 {
    let [own, other] = [0, 1].map(|side| (positions[side] as f32 + 0.5) / lengths[side] as f32);
    (-TENSION * (own - other).abs()).exp()
}

impl Lexicon {
    pub(super) fn learn(
        sides: &[Indexed<'_>; 2],
        sentences: &[usize],
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let texts = sides.each_ref().map(|side| side.grown.text);
        let sizes = texts.map(|text| text.vocabulary().len());
        monitor.stage("Pairing words", sizes[0] + sizes[1] + ROUNDS * sentences.len())?;
        let mut rows = candidates(sides, 0, monitor)?;
        for (target, sources) in (0..).zip(candidates(sides, 1, monitor)?) {
            sources.into_iter().for_each(|source| rows[source as usize].push(target));
        }
        let (mut starts, mut targets) = (vec![0], Vec::new());
        for mut row in rows {
            row.sort_unstable();
            row.dedup();
            targets.extend(row.into_iter().map(WordId));
            starts.push(targets.len());
        }
        let probabilities = vec![[1.0 / CANDIDATES as f32; 2]; targets.len()];
        let mut lexicon = Self { starts, targets, probabilities, alone: Default::default() };
        (0..ROUNDS).try_for_each(|round| {
            lexicon.reestimate(texts, sentences, round >= ROUNDS_WITHOUT_PLACES, monitor)
        })?;
        Ok(lexicon)
    }

    fn row(&self, source: WordId) -> Range<usize> {
        self.starts[source.index()]..self.starts[source.index() + 1]
    }

    fn candidate(&self, source: WordId, target: WordId) -> Option<usize> {
        let row = self.row(source);
        Some(row.start + self.targets[row].binary_search(&target).ok()?)
    }

    fn reestimate(
        &mut self,
        texts: [&Text; 2],
        sentences: &[usize],
        heeds_places: bool,
        monitor: &Monitor,
    ) -> Result<(), Cancelled> {
        let counts = Vec::from_iter(self.targets.iter().map(|_| AtomicU64::new(0)));
        sentences.par_iter().try_for_each(|&sentence| {
            for meeting in self.meetings(texts.map(|text| text.sentence(sentence)), heeds_places) {
                if meeting.agreement >= FLOOR {
                    counts[meeting.candidate].fetch_add((meeting.agreement / UNIT) as u64, Relaxed);
                }
            }
            monitor.advance(1)
        })?;
        let counts =
            Vec::from_iter(counts.into_iter().map(|count| count.into_inner() as f32 * UNIT));
        let sources = (0..self.starts.len() - 1)
            .flat_map(|word| self.row(WordId(word as u32)).map(move |_| word));
        let pairs = Vec::from_iter(
            sources.zip(&self.targets).map(|(source, target)| [source, target.index()]),
        );
        let mut totals = texts.map(|text| vec![0.0; text.vocabulary().len()]);
        for (words, &count) in pairs.iter().zip(&counts) {
            (0..2).for_each(|side| totals[side][words[side]] += f64::from(count));
        }
        // The added count keeps a rare word from being sure of a partner that it hardly has.
        let share = |count: f32, total: f64| count / (total as f32 + 0.1);
        self.probabilities = (pairs.iter().zip(counts))
            .map(|(words, count)| [1, 0].map(|given| share(count, totals[given][words[given]])))
            .collect();
        self.alone = [0, 1].map(|side| {
            let alone =
                |(&total, all): (&f64, u64)| (1.0 - total / (all as f64 + 1.0)).max(0.0) as f32;
            totals[side].iter().zip(texts[side].frequencies()).map(alone).collect()
        });
        Ok(())
    }

    /// In order of their positions.
    pub(super) fn meetings(
        &self,
        [source, target]: [&[WordId]; 2],
        heeds_places: bool,
    ) -> Vec<Meeting> {
        let (lengths, mut meetings) = ([source.len(), target.len()], Vec::new());
        for (from, &word) in source.iter().enumerate() {
            for (to, &other) in target.iter().enumerate() {
                let Some(candidate) = self.candidate(word, other) else { continue };
                let closeness = if heeds_places { closeness([from, to], lengths) } else { 1.0 };
                let weights =
                    self.probabilities[candidate].map(|probability| probability * closeness);
                meetings.push(Meeting {
                    positions: [from, to],
                    agreement: 0.0,
                    candidate,
                    weights,
                });
            }
        }
        compete(&mut meetings, lengths);
        if !heeds_places {
            return meetings;
        }
        // With a border, so that the ends of the sentences count as a sure pair.
        let width = target.len() + 2;
        let mut sure = vec![0.0; (source.len() + 2) * width];
        let cell =
            |meeting: &Meeting| (meeting.positions[0] + 1) * width + meeting.positions[1] + 1;
        meetings.iter().for_each(|meeting| sure[cell(meeting)] = meeting.agreement);
        (sure[0], sure[(source.len() + 2) * width - 1]) = (1.0, 1.0);
        for meeting in &mut meetings {
            let at = cell(meeting);
            let in_order = sure[at - width - 1] + sure[at + width + 1];
            let swapped = sure[at - width + 1] + sure[at + width - 1];
            let factor = 1.0 + NEIGHBOUR * (in_order + swapped / 2.0);
            meeting.weights = meeting.weights.map(|weight| weight * factor);
        }
        compete(&mut meetings, lengths);
        meetings
    }

    /// The log probability of each block's words given the other's, source first. Each word comes
    /// from its best partner, or from none.
    pub(super) fn scores(&self, blocks: [&[WordId]; 2]) -> [f32; 2] {
        [0, 1].map(|side| {
            let of_word = |&word: &WordId| {
                let given = |&other: &WordId| {
                    let [source, target] = if side == 0 { [word, other] } else { [other, word] };
                    Some(self.probabilities[self.candidate(source, target)?][side])
                };
                let alone = 0.05 * self.alone[side][word.index()];
                blocks[1 - side].iter().filter_map(given).fold(alone.max(FLOOR), f32::max).ln()
            };
            blocks[side].iter().map(of_word).sum()
        })
    }
}

/// Shares each word out among its meetings.
fn compete(meetings: &mut [Meeting], lengths: [usize; 2]) {
    let mut totals = lengths.map(|length| vec![ALONE; length]);
    for meeting in &*meetings {
        (0..2).for_each(|side| totals[side][meeting.positions[side]] += meeting.weights[side]);
    }
    for Meeting { positions, weights, agreement, .. } in meetings {
        *agreement = weights[0] / totals[0][positions[0]] * weights[1] / totals[1][positions[1]];
    }
}

/// For each word of `side`, those of the other that are near it most surely by more than chance.
fn candidates(
    sides: &[Indexed<'_>; 2],
    side: usize,
    monitor: &Monitor,
) -> Result<Vec<Vec<u32>>, Cancelled> {
    let [own, other] = [side, 1 - side].map(|side| sides[side].grown.text);
    let frequencies = other.frequencies();
    each_row([own, other].map(|text| text.vocabulary().len()), monitor, |word, sums| {
        let mut total = 0.0;
        for (sentence, span) in sides[side].places(word) {
            let words = other.sentence(sentence);
            for (at, partner) in words.iter().enumerate() {
                let weight =
                    closeness([span.start(), at], [own.range(sentence).len(), words.len()]);
                sums.add(partner.0, weight.into());
                total += f64::from(weight);
            }
        }
        sums.best(CANDIDATES, |partner, count| {
            let expected =
                total * frequencies[partner as usize] as f64 / other.words().len() as f64;
            (count > expected).then(|| log_likelihood_ratio(count, expected))
        })
    })
}
