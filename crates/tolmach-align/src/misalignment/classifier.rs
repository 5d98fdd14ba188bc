//! Logistic regression between a corpus, of which an unknown share is misaligned, and wrong pairs.
//!
//! EM alternates between each pair's chance of being a translation, and a Newton step in which the
//! pair counts for that much.

use super::evidence::{FEATURES, Features};
use crate::logistic::{Logistic, Ridge, logistic};

const ROUNDS: usize = 24;

/// The first rounds take the whole corpus for translations, to give EM a start.
const PLAIN_ROUNDS: usize = 8;

const RIDGE: Ridge<FEATURES> = Ridge { strength: 0.1, centre: [0.0; FEATURES] };

pub(super) struct Classifier {
    /// Its score is the logarithm of how much likelier the features are in a translation.
    model: Logistic<FEATURES>,
    /// The logarithm of the odds that a pair of the corpus is a translation.
    prior: f64,
}

impl Classifier {
    pub(super) fn fit(corpus: &[Features], wrong: &[Features]) -> Self {
        let mut classifier = Self { model: Logistic { weights: [0.0; FEATURES] }, prior: 0.0 };
        for round in 0..ROUNDS {
            let share =
                |pair| if round < PLAIN_ROUNDS { 1.0 } else { classifier.probability(pair) };
            let shares = Vec::from_iter(corpus.iter().map(share));
            let translations = shares.iter().sum::<f64>() + 1.0;
            if round + 1 >= PLAIN_ROUNDS {
                classifier.prior = classifier.estimate_prior(corpus, wrong);
            }
            let right = corpus.iter().zip(shares).map(|(pair, share)| (pair, 1.0, share));
            let examples = right.chain(wrong.iter().map(|pair| (pair, 0.0, 1.0)));
            let log_odds = (translations / wrong.len().max(1) as f64).ln();
            classifier.model.step(examples, log_odds, &RIDGE);
        }
        classifier
    }

    /// Hardly any translation scores below the median wrong pair, and half of the misaligned do.
    fn estimate_prior(&self, corpus: &[Features], wrong: &[Features]) -> f64 {
        let mut scores = Vec::from_iter(wrong.iter().map(|pair| self.model.score(pair)));
        scores.sort_unstable_by(f64::total_cmp);
        let median = scores.get(scores.len() / 2).copied().unwrap_or_default();
        let below = corpus.iter().filter(|pair| self.model.score(pair) < median).count();
        let misaligned = ((2 * below + 1) as f64 / (corpus.len() + 2) as f64).min(0.9);
        ((1.0 - misaligned) / misaligned).ln()
    }

    /// That a pair of the corpus with these features is a translation.
    pub(super) fn probability(&self, features: &Features) -> f64 {
        logistic(self.model.score(features) + self.prior)
    }
}
