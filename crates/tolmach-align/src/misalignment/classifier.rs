//! Logistic regression between a corpus, of which an unknown share is misaligned, and wrong pairs.
//!
//! EM alternates between each pair's chance of being a translation, and a Newton step in which the
//! pair counts for that much.

use super::evidence::{FEATURES, Features};

const ROUNDS: usize = 24;

/// The first rounds take the whole corpus for translations, to give EM a start.
const PLAIN_ROUNDS: usize = 8;

/// Keeps the weights finite when the two kinds can be told apart perfectly.
const RIDGE: f64 = 0.1;

pub(super) struct Classifier {
    /// They give the logarithm of how much likelier the features are in a translation.
    weights: Features,
    /// The logarithm of the odds that a pair of the corpus is a translation.
    prior: f64,
}

impl Classifier {
    pub(super) fn fit(corpus: &[Features], wrong: &[Features]) -> Self {
        let mut classifier = Self { weights: [0.0; FEATURES], prior: 0.0 };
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
            classifier.step(examples, (translations / wrong.len().max(1) as f64).ln());
        }
        classifier
    }

    /// Hardly any translation scores below the median wrong pair, and half of the misaligned do.
    fn estimate_prior(&self, corpus: &[Features], wrong: &[Features]) -> f64 {
        let mut scores = Vec::from_iter(wrong.iter().map(|pair| self.score(pair)));
        scores.sort_unstable_by(f64::total_cmp);
        let median = scores.get(scores.len() / 2).copied().unwrap_or_default();
        let below = corpus.iter().filter(|pair| self.score(pair) < median).count();
        let misaligned = ((2 * below + 1) as f64 / (corpus.len() + 2) as f64).min(0.9);
        ((1.0 - misaligned) / misaligned).ln()
    }

    /// That a pair of the corpus with these features is a translation.
    pub(super) fn probability(&self, features: &Features) -> f64 {
        logistic(self.score(features) + self.prior)
    }

    fn score(&self, features: &Features) -> f64 {
        features.iter().zip(self.weights).map(|(value, weight)| value * weight).sum()
    }

    /// Each example has a label and a weight, and `log_odds` are those of the label 1 among them.
    fn step<'a>(
        &mut self,
        examples: impl Iterator<Item = (&'a Features, f64, f64)>,
        log_odds: f64,
    ) {
        let mut gradient = self.weights.map(|weight| -RIDGE * weight);
        let mut curvature = [[0.0; FEATURES]; FEATURES];
        (0..FEATURES).for_each(|index| curvature[index][index] = RIDGE);
        for (features, label, weight) in examples {
            let predicted = logistic(self.score(features) + log_odds);
            for ((slope, row), value) in gradient.iter_mut().zip(&mut curvature).zip(features) {
                *slope += weight * (label - predicted) * value;
                let scale = weight * predicted * (1.0 - predicted) * value;
                row.iter_mut().zip(features).for_each(|(cell, other)| *cell += scale * other);
            }
        }
        let change = solve(curvature, gradient);
        self.weights.iter_mut().zip(change).for_each(|(weight, change)| *weight += change);
    }
}

fn logistic(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// Gauss-Jordan elimination, which needs no pivoting for a positive definite matrix.
fn solve(mut matrix: [Features; FEATURES], mut values: Features) -> Features {
    for pivot in 0..FEATURES {
        let (pivot_row, pivot_value) = (matrix[pivot], values[pivot]);
        for row in (0..FEATURES).filter(|&row| row != pivot) {
            let factor = matrix[row][pivot] / pivot_row[pivot];
            matrix[row].iter_mut().zip(pivot_row).for_each(|(cell, own)| *cell -= factor * own);
            values[row] -= factor * pivot_value;
        }
    }
    std::array::from_fn(|index| values[index] / matrix[index][index])
}
