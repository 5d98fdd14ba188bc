//! Scoring a translation by the moves between its linked words, inside phrases too.

use tolmach_core::{SearchScorer, Step, Tally, TranslationOption};

use super::class::far_penalty;
use super::{DistortionClass, Prediction};
use crate::moves::path;

pub(super) struct Walk {
    /// By source position from -1, through the position after the last word.
    predictions: Vec<Prediction>,
    has_far_penalty: bool,
    /// Inbound is value 0 and outbound value 1, unless this takes its place.
    penalty_index: usize,
    /// By option; none for one that has no links.
    visits: Vec<Option<Visit>>,
}

/// The part of the walk that lies within one option.
#[derive(Clone, Copy)]
struct Visit {
    first: i32,
    last: i32,
    /// Inbound and outbound.
    scores: [f32; 2],
    words: f32,
}

impl Walk {
    pub(super) fn new(
        predictions: Vec<Prediction>,
        has_far_penalty: bool,
        penalty_index: usize,
        options: &[TranslationOption<'_>],
    ) -> Self {
        let mut walk = Self { predictions, has_far_penalty, penalty_index, visits: Vec::new() };
        walk.visits = options.iter().map(|option| walk.visit(option)).collect();
        walk
    }

    fn visit(&self, TranslationOption { span, pair, .. }: &TranslationOption<'_>) -> Option<Visit> {
        let within = path(pair.links()).filter(|&at| at < span.len() as isize);
        let mut stops = within.map(|at| span.start() as i32 + at as i32);
        let first = stops.next()?;
        Some(stops.fold(Visit { first, last: first, scores: [0.0; 2], words: 1.0 }, |visit, to| {
            let [inbound, outbound] = self.scores(visit.last, to);
            let scores = [visit.scores[0] + inbound, visit.scores[1] + outbound];
            Visit { first, last: to, scores, words: visit.words + 1.0 }
        }))
    }

    #[inline(always)]
    fn scores(&self, from: i32, to: i32) -> [f32; 2] {
        let (from, to) = (from as isize, to as isize);
        let class = DistortionClass::between(from, to).index();
        let penalty = if self.has_far_penalty { far_penalty(from, to) } else { 0.0 };
        let at = |position: isize| &self.predictions[(position + 1) as usize];
        [at(to).inbound[class] - penalty, at(from).outbound[class] - penalty]
    }

    #[inline(always)]
    fn add(&self, from: i32, visit: Visit, tally: &mut impl Tally) {
        let [inbound, outbound] = self.scores(from, visit.first);
        tally.add(0, inbound + visit.scores[0]);
        if self.penalty_index > 1 {
            tally.add(1, outbound + visit.scores[1]);
        }
        tally.add(self.penalty_index, -visit.words);
    }
}

impl SearchScorer for Walk {
    /// The source position of the last linked target word.
    type State = i32;

    fn start(&self) -> i32 {
        -1
    }

    #[inline]
    fn extend(&mut self, from: i32, step: &Step<'_>, tally: &mut impl Tally) -> i32 {
        self.anticipate(from, step, tally);
        self.visits[step.index].map_or(from, |visit| visit.last)
    }

    fn finish(&mut self, from: i32, tally: &mut impl Tally) {
        let end = self.predictions.len() as i32 - 2;
        self.add(from, Visit { first: end, last: end, scores: [0.0; 2], words: 0.0 }, tally);
    }

    #[inline]
    fn anticipate(&self, from: i32, step: &Step<'_>, tally: &mut impl Tally) {
        if let Some(visit) = self.visits[step.index] {
            self.add(from, visit, tally);
        }
    }
}
