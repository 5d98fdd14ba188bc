//! The baseline that knows only how common each class is.

use serde::{Deserialize, Serialize};
use tolmach_core::{Feature, Request, SearchFeature, SearchScorer, TranslationOption};

use super::DistortionClass;
use super::class::ByClass;
use crate::LinkedText;
use crate::moves::moves;
use crate::walk::{MoveScores, Walk};

/// The log of how common each move's [`DistortionClass`] is, and -1 for each linked target word.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DistortionCounts {
    counts: ByClass<u64>,
}

impl DistortionCounts {
    /// Counts the moves of `text`.
    #[must_use]
    pub fn train(text: &LinkedText<'_>) -> Self {
        let mut counts = [0; DistortionClass::COUNT];
        for &pair in &text.pairs {
            for (from, to) in moves(&text.links[pair], text.bitext.pair(pair).0.len()) {
                counts[DistortionClass::between(from, to).index()] += 1;
            }
        }
        Self { counts }
    }

    /// The share of each class, where one that was never seen counts once.
    #[must_use]
    pub fn probabilities(&self) -> [f64; DistortionClass::COUNT] {
        let counts = self.counts.map(|count| count.max(1) as f64);
        counts.map(|count| count / counts.iter().sum::<f64>())
    }
}

impl Feature for DistortionCounts {
    fn name(&self) -> &str {
        "distortion-counts"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.3, -0.3]
    }
}

impl SearchFeature for DistortionCounts {
    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        let logarithms = self.probabilities().map(|probability| probability.ln() as f32);
        Walk::new(Anywhere(logarithms), request.tokens.len(), options)
    }
}

struct Anywhere(ByClass<f32>);

impl MoveScores for Anywhere {
    const COUNT: usize = 1;

    #[inline(always)]
    fn of(&self, from: isize, to: isize) -> [f32; 2] {
        [self.0[DistortionClass::between(from, to).index()], 0.0]
    }
}
