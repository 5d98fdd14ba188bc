//! Measures of translation quality.

use std::iter::Sum;
use std::ops::{AddAssign, Deref, SubAssign};

use serde::{Deserialize, Serialize};

/// Sufficient statistics of a metric: numbers that add up over sentences.
///
/// The default is the statistics of no sentences, and adds to those of any metric.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Statistics(Vec<f64>);

impl Statistics {
    fn add_scaled(&mut self, other: &Self, factor: f64) {
        self.0.resize(self.0.len().max(other.0.len()), 0.0);
        for (total, value) in self.0.iter_mut().zip(&other.0) {
            *total += factor * value;
        }
    }
}

impl From<Vec<f64>> for Statistics {
    fn from(values: Vec<f64>) -> Self {
        Self(values)
    }
}

impl Deref for Statistics {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl AddAssign<&Self> for Statistics {
    fn add_assign(&mut self, other: &Self) {
        self.add_scaled(other, 1.0);
    }
}

impl SubAssign<&Self> for Statistics {
    fn sub_assign(&mut self, other: &Self) {
        self.add_scaled(other, -1.0);
    }
}

impl<'a> Sum<&'a Self> for Statistics {
    fn sum<Parts: Iterator<Item = &'a Self>>(parts: Parts) -> Self {
        let mut total = Self::default();
        parts.for_each(|part| total += part);
        total
    }
}

/// Scores translations against references.
///
/// Scoring, tuning and significance tests all work on the same per-sentence [`Statistics`].
pub trait Metric: Send + Sync {
    /// A short lower-case name, such as `bleu`.
    fn name(&self) -> &str;

    /// The settings that someone needs to reproduce a score against this many references.
    fn signature(&self, references: usize) -> String;

    /// Whether a higher score is a better one.
    fn higher_is_better(&self) -> bool {
        true
    }

    /// Prepares one sentence's references, to score any number of hypotheses against.
    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a>;

    /// The score of the statistics of one sentence, or of the sum of many. Never NaN.
    fn score(&self, statistics: &Statistics) -> f64;
}

/// A [`Metric`] bound to the references of one sentence.
pub trait SentenceScorer: Send + Sync {
    /// The statistics of one hypothesis.
    fn statistics(&self, hypothesis: &str) -> Statistics;
}
