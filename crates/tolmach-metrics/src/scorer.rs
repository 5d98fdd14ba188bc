//! Sentence scorers from closures, and the statistics of a metric that is a mean over sentences.

use tolmach_core::{SentenceScorer, Statistics};

struct Scorer<Measure>(Measure);

impl<Measure: Fn(&str) -> Vec<f64> + Send + Sync> SentenceScorer for Scorer<Measure> {
    fn statistics(&self, hypothesis: &str) -> Statistics {
        self.0(hypothesis).into()
    }
}

/// The scorer whose statistics are what `measure` gives.
pub(crate) fn scorer<'a>(
    measure: impl Fn(&str) -> Vec<f64> + Send + Sync + 'a,
) -> Box<dyn SentenceScorer + 'a> {
    Box::new(Scorer(measure))
}

/// The statistics of a metric that takes each sentence's best share, and then their [`mean`].
pub(crate) fn best_of(shares: impl Iterator<Item = f64>) -> Vec<f64> {
    vec![shares.fold(0.0, f64::max), 1.0]
}

pub(crate) fn mean(statistics: &Statistics) -> f64 {
    match statistics[..] {
        [sum, sentences] if sentences > 0.0 => 100.0 * sum / sentences,
        _ => 0.0,
    }
}
