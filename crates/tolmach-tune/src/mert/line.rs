//! The exact line search. The metric changes only where some sentence's pick does.

use rayon::prelude::*;
use tolmach_core::Statistics;

use super::envelope::{Line, upper_envelope};
use crate::pool::{Candidates, Pool};

/// How far to go into an interval that has no end, given weights of size 1.
const BEYOND: f64 = 0.1;

pub(super) fn point(weights: &[f32], direction: &[f32], step: f32) -> Vec<f32> {
    weights.iter().zip(direction).map(|(weight, along)| weight + step * along).collect()
}

/// The best step along `direction`, and the quality there. Of equals, it is the shortest.
pub(super) fn search(pool: &Pool<'_>, weights: &[f32], direction: &[f32]) -> (f32, f64) {
    let envelope = |sentence: &Candidates| {
        let (scores, slopes) = (sentence.scores(weights), sentence.slopes(direction));
        upper_envelope(scores.iter().zip(&slopes).enumerate().map(
            |(candidate, (&score, &slope))| Line {
                candidate,
                intercept: score.into(),
                slope: slope.into(),
            },
        ))
    };
    let envelopes: Vec<_> = pool.sentences.par_iter().map(envelope).collect();
    let (mut total, mut changes) = (Statistics::default(), Vec::new());
    for (Candidates { statistics, .. }, envelope) in pool.sentences.iter().zip(&envelopes) {
        total += &statistics[envelope[0].1];
        changes.extend(
            envelope
                .windows(2)
                .map(|pair| (pair[1].0, &statistics[pair[0].1], &statistics[pair[1].1])),
        );
    }
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));

    let (mut best, mut start) = ((0.0, f64::NEG_INFINITY), f64::NEG_INFINITY);
    let mut consider = |start: f64, end: f64, total: &Statistics| {
        let step = match (start.is_finite(), end.is_finite()) {
            (true, true) => (start + end) / 2.0,
            (true, false) => start + BEYOND,
            (false, true) => end - BEYOND,
            (false, false) => 0.0,
        } as f32;
        let quality = pool.quality(total);
        if start < end && (quality, -step.abs()) > (best.1, -f32::abs(best.0)) {
            best = (step, quality);
        }
    };
    for (end, old, new) in changes {
        consider(start, end, &total);
        total -= old;
        total += new;
        start = end;
    }
    consider(start, f64::INFINITY, &total);
    best
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
    use tolmach_core::{Metric, SentenceScorer};

    use super::*;

    /// One sum over another, which like BLEU is not a sum of sentence scores.
    struct Ratio(bool);

    impl Metric for Ratio {
        fn name(&self) -> &str {
            "ratio"
        }

        fn signature(&self, _: usize) -> String {
            String::new()
        }

        fn higher_is_better(&self) -> bool {
            self.0
        }

        fn scorer<'a>(&'a self, _: &[&str]) -> Box<dyn SentenceScorer + 'a> {
            unreachable!("the test gives the statistics")
        }

        fn score(&self, statistics: &Statistics) -> f64 {
            statistics[0] / statistics[1]
        }
    }

    /// Small whole numbers, so that lines are often parallel, the same, or meet in one point.
    fn vector() -> impl Strategy<Value = Vec<f32>> {
        vec((-4..5i8).prop_map(f32::from), 3)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_line_search_is_at_least_as_good_as_a_fine_grid(
            sentences in vec(vec((vector(), -2..3i8, 0..9u8, 1..9u8), 1..25), 1..6),
            weights in vector(),
            direction in vector(),
            higher_is_better in any::<bool>(),
        ) {
            let candidates = |listed: &Vec<(Vec<f32>, i8, u8, u8)>| {
                let mut candidates = Candidates::default();
                for (features, offset, above, below) in listed {
                    let statistics = vec![f64::from(*above), f64::from(*below)];
                    candidates.add(&[], features, f32::from(*offset), || statistics.into());
                }
                candidates
            };
            let metric = Ratio(higher_is_better);
            let pool = Pool {
                metric: &metric,
                sentences: sentences.iter().map(candidates).collect(),
                is_anchored: false,
            };
            // In double precision, and off the crossings, at which a tie could go either way.
            let at = |step: f64| {
                let pick = |sentence: &Candidates| {
                    let lines =
                        sentence.scores(&weights).into_iter().zip(sentence.slopes(&direction));
                    let heights =
                        Vec::from_iter(lines.map(|(a, b)| f64::from(a) + step * f64::from(b)));
                    let top = heights.iter().copied().fold(f64::MIN, f64::max);
                    sentence.statistics[heights.iter().position(|&height| height == top).unwrap()]
                        .clone()
                };
                pool.quality(&Vec::from_iter(pool.sentences.iter().map(pick)).iter().sum())
            };
            let (step, promised) = search(&pool, &weights, &direction);
            prop_assert_eq!(at(step.into()), promised);
            prop_assert!(
                (-500..500).all(|tick| at((f64::from(tick) + 0.123_456_7) / 50.0) <= promised)
            );
        }
    }
}
