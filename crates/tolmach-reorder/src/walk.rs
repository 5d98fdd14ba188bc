//! Scoring a translation by the moves between its linked words, inside phrases too.

use tolmach_core::{SearchScorer, Step, Tally, TranslationOption};

use crate::moves::path;

/// What each move within one sentence scores.
pub(crate) trait MoveScores {
    /// How many of the two scores are values of the feature. The alignment penalty follows them.
    const COUNT: usize = 2;

    /// Inbound and outbound. Positions run from -1 through the number of words.
    fn of(&self, from: isize, to: isize) -> [f32; 2];
}

pub(crate) struct Walk<Scores> {
    scores: Scores,
    end: i32,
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

impl<Scores: MoveScores> Walk<Scores> {
    pub(crate) fn new(scores: Scores, words: usize, options: &[TranslationOption<'_>]) -> Self {
        let mut walk = Self { scores, end: words as i32, visits: Vec::new() };
        walk.visits = options.iter().map(|option| walk.visit(option)).collect();
        walk
    }

    fn visit(&self, TranslationOption { span, pair, .. }: &TranslationOption<'_>) -> Option<Visit> {
        let within = path(pair.links()).filter(|&at| at < span.len() as isize);
        let mut stops = within.map(|at| span.start() as i32 + at as i32);
        let first = stops.next()?;
        Some(stops.fold(Visit { first, last: first, scores: [0.0; 2], words: 1.0 }, |visit, to| {
            let [inbound, outbound] = self.scores.of(visit.last as isize, to as isize);
            let scores = [visit.scores[0] + inbound, visit.scores[1] + outbound];
            Visit { first, last: to, scores, words: visit.words + 1.0 }
        }))
    }

    #[inline(always)]
    fn add(&self, from: i32, visit: Visit, tally: &mut impl Tally) {
        let [inbound, outbound] = self.scores.of(from as isize, visit.first as isize);
        tally.add(0, inbound + visit.scores[0]);
        if Scores::COUNT > 1 {
            tally.add(1, outbound + visit.scores[1]);
        }
        tally.add(Scores::COUNT, -visit.words);
    }
}

impl<Scores: MoveScores> SearchScorer for Walk<Scores> {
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
        let end = self.end;
        self.add(from, Visit { first: end, last: end, scores: [0.0; 2], words: 0.0 }, tally);
    }

    #[inline]
    fn anticipate(&self, from: i32, step: &Step<'_>, tally: &mut impl Tally) {
        if let Some(visit) = self.visits[step.index] {
            self.add(from, visit, tally);
        }
    }
}
