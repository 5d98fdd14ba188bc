//! A guess at the score still to come, so that hypotheses that have covered different words compare.

use tolmach_core::{Coverage, Span};

use crate::options::Options;

/// The best sum of isolated scores over each run of words that a hypothesis can leave open.
///
/// A gap either reaches the end of the sentence or is narrower than the distortion limit, so the
/// table grows linearly with the sentence.
pub(crate) struct FutureScores {
    to_end: Vec<f32>,
    /// By start, and then by length from 0 to `widest`.
    inner: Vec<f32>,
    widest: usize,
}

impl FutureScores {
    pub(crate) fn new(options: &Options<'_>, distortion_limit: usize) -> Self {
        let length = options.sentence_length;
        let widest = distortion_limit.min(length);
        let mut future = Self {
            to_end: vec![0.0; length + 1],
            inner: vec![0.0; (length + 1) * (widest + 1)],
            widest,
        };
        for start in (0..length).rev() {
            future.to_end[start] = future.best_split(options, Span::new(start, length));
            for width in 1..=widest.min(length - start) {
                future.inner[start * (widest + 1) + width] =
                    future.best_split(options, Span::new(start, start + width));
            }
        }
        future
    }

    fn best_split(&self, options: &Options<'_>, gap: Span) -> f32 {
        let with_first_phrase_to = |end: usize| {
            let best = options.of(Span::new(gap.start(), end)).next()?;
            Some(options.scores[best].total() + self.of_gap(Span::new(end, gap.end())))
        };
        let ends = (gap.start() + 1..=gap.end()).take(options.longest);
        ends.filter_map(with_first_phrase_to).fold(f32::NEG_INFINITY, f32::max)
    }

    #[inline]
    fn of_gap(&self, gap: Span) -> f32 {
        if gap.end() + 1 == self.to_end.len() {
            self.to_end[gap.start()]
        } else {
            self.inner[gap.start() * (self.widest + 1) + gap.len()]
        }
    }

    #[inline]
    pub(crate) fn of(&self, coverage: Coverage) -> f32 {
        coverage.gaps(self.to_end.len() - 1).map(|gap| self.of_gap(gap)).sum()
    }
}
