//! A guess at the score still to come, so that hypotheses that have covered different words compare.

use tolmach_core::{Coverage, Span};

use super::options::Options;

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
        let length = options.source.len();
        let widest = distortion_limit.min(length);
        let mut future = Self {
            to_end: vec![0.0; length + 1],
            inner: vec![0.0; (length + 1) * (widest + 1)],
            widest,
        };
        for start in (0..length).rev() {
            future.to_end[start] = future.best_split(options, Span::new(start, length)).0;
            for width in 1..=widest.min(length - start) {
                future.inner[start * (widest + 1) + width] =
                    future.best_split(options, Span::new(start, start + width)).0;
            }
        }
        future
    }

    /// The best score of a gap, and the option that it begins with.
    fn best_split(&self, options: &Options<'_>, gap: Span) -> (f32, usize) {
        let with_first_phrase_to = |end: usize| {
            let best = options.of(Span::new(gap.start(), end)).next()?;
            Some((options.scores[best].total() + self.of_gap(Span::new(end, gap.end())), best))
        };
        let ends = (gap.start() + 1..=gap.end()).take(options.longest);
        let best = ends.filter_map(with_first_phrase_to).max_by(|a, b| a.0.total_cmp(&b.0));
        best.unwrap_or((f32::NEG_INFINITY, 0))
    }

    /// The options that give the whole sentence its score, in source order.
    pub(crate) fn best_in_order(&self, options: &Options<'_>) -> Vec<u32> {
        let (mut path, mut rest) = (Vec::new(), Span::new(0, options.source.len()));
        while !rest.is_empty() {
            let (_, option) = self.best_split(options, rest);
            path.push(option as u32);
            rest = Span::new(options.all[option].span.end(), rest.end());
        }
        path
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
