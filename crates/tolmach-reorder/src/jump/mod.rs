//! Jump models: how far a word's position in the translation lies from its position in the source.
//!
//! A model is made of parts, which are added or multiplied. Each part starts from the distribution
//! of all jumps, and refines it by the counts of one context after another.

mod context;
mod counts;
mod feature;
mod fit;
mod settings;
mod smoothing;
mod storage;
mod study;
mod trainer;

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::LinkedText;
use context::{Context, Describer, Event};
pub use feature::{GaussianJumps, JumpFeature};
pub use settings::{Condition, JumpSettings, JumpSmoothing};
use smoothing::Level;
pub use study::{JumpStudy, PaperResult, SmoothedResult};
pub use trainer::JumpTrainer;

/// The probability of a jump, which is a link's target position less its source position.
#[derive(Clone, Debug)]
pub struct JumpModel {
    describer: Arc<Describer>,
    estimator: Estimator,
}

/// How well a model predicts the jumps of a text.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Perplexity {
    /// Over the links that are not zerotons; 1 if there are none.
    pub perplexity: f64,
    /// Their mean base-2 log probability.
    pub log_likelihood: f64,
    /// The number of links.
    pub links: usize,
    /// How many of them have probability 0.
    pub zerotons: usize,
}

/// Distributions are over the jumps from `lowest` on. The names are part of the file format.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Estimator {
    lowest: i32,
    /// The distribution with no conditions.
    overall: Vec<f64>,
    parts: Vec<Part>,
    /// Whether the parts' ratios to `overall` are multiplied, rather than the parts added.
    is_product: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Part {
    /// Its share of a sum, or its exponent in a product.
    weight: f64,
    levels: Vec<Level>,
}

impl JumpModel {
    /// The probability of `jump`, given only the source's length and the source word. Any other
    /// condition, and any `None`, counts as an unseen value.
    #[must_use]
    pub fn probability(
        &self,
        jump: isize,
        source_length: Option<usize>,
        source_word: Option<&str>,
    ) -> f64 {
        let context = self.describer.bare(source_length, source_word);
        self.estimator.probability(&Event::new(context, jump))
    }

    /// [`probability`](Self::probability) as a table, with a row for each of `conditions` and a
    /// column for each of `jumps`. A condition is a source length and a source word.
    #[cfg(feature = "ndarray")]
    #[must_use]
    pub fn table(
        &self,
        conditions: &[(Option<usize>, Option<&str>)],
        jumps: &[isize],
    ) -> ndarray::Array2<f64> {
        let mut table = ndarray::Array2::zeros((conditions.len(), jumps.len()));
        for (mut row, &(length, word)) in table.outer_iter_mut().zip(conditions) {
            let context = self.describer.bare(length, word);
            let distribution = self.estimator.distribution(&context);
            for (cell, &jump) in row.iter_mut().zip(jumps) {
                let slot = self.estimator.slot(Event::new(context, jump).jump);
                *cell = slot.map_or(0.0, |slot| distribution[slot]);
            }
        }
        table
    }

    /// How well it predicts the links of `text`.
    #[must_use]
    pub fn perplexity(&self, text: &LinkedText<'_>) -> Perplexity {
        self.estimator.perplexity(&self.describer.events(text))
    }

    /// The weight of each list of conditions: its share of an interpolation, in which what is left
    /// goes to the model with no conditions, or its exponent in a product.
    #[must_use]
    pub fn weights(&self) -> Vec<f64> {
        self.estimator.parts.iter().map(|part| part.weight).collect()
    }
}

impl Estimator {
    fn slot(&self, jump: i32) -> Option<usize> {
        usize::try_from(jump.checked_sub(self.lowest)?)
            .ok()
            .filter(|&slot| slot < self.overall.len())
    }

    fn refined(&self, levels: &[Level], context: &Context) -> Vec<f64> {
        let mut probabilities = self.overall.clone();
        levels.iter().for_each(|level| level.refine(context, &mut probabilities));
        probabilities
    }

    fn distribution(&self, context: &Context) -> Vec<f64> {
        let rest = if self.is_product {
            1.0
        } else {
            1.0 - self.parts.iter().map(|part| part.weight).sum::<f64>()
        };
        let mut whole: Vec<f64> =
            self.overall.iter().map(|overall| rest.max(0.0) * overall).collect();
        for Part { weight, levels } in &self.parts {
            for ((whole, own), &overall) in
                whole.iter_mut().zip(self.refined(levels, context)).zip(&self.overall)
            {
                if !self.is_product {
                    *whole += weight * own;
                } else if overall > 0.0 {
                    *whole *= (own / overall).powf(*weight);
                }
            }
        }
        if self.is_product {
            normalize(&mut whole);
        }
        whole
    }

    fn probability(&self, event: &Event) -> f64 {
        self.slot(event.jump).map_or(0.0, |slot| self.distribution(&event.context)[slot])
    }

    fn perplexity(&self, events: &[Event]) -> Perplexity {
        let mut probabilities: Vec<f64> =
            events.par_iter().map(|event| self.probability(event)).collect();
        probabilities.retain(|&probability| probability > 0.0);
        let total: f64 = probabilities.iter().map(|probability| probability.log2()).sum();
        let log_likelihood = total / probabilities.len().max(1) as f64;
        let (links, zerotons) = (events.len(), events.len() - probabilities.len());
        Perplexity { perplexity: (-log_likelihood).exp2(), log_likelihood, links, zerotons }
    }
}

fn normalize(values: &mut [f64]) {
    let total = values.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    values.iter_mut().for_each(|value| *value /= total);
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*, sample::subsequence, test_runner::RngSeed};
    use tolmach_core::{Alignment, Bitext, Link};

    use super::Condition::*;
    use super::*;

    const ALL: [Condition; 7] = [
        SourceClass,
        ExpectedLength,
        SourceLength,
        SourceWord,
        TargetWord,
        SourcePosition,
        ExpectedJump,
    ];

    proptest! {
        #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn backing_off_sums_to_one_and_rules_out_nothing_that_was_seen(
            pairs in vec(("([a-e] ){1,6}", "([x-z] ){1,6}", vec((0..6usize, 0..6usize), 0..6)), 1..30),
            conditions in vec(subsequence(ALL.to_vec(), 1..4), 1..4),
            smoothing in prop_oneof![Just(JumpSmoothing::BackOff), Just(JumpSmoothing::GoodTuring)],
        ) {
            let bitext =
                Bitext::from_tokenized(pairs.iter().map(|(source, target, _)| (source, target)));
            let links = Vec::from_iter(pairs.iter().map(|(source, target, links)| {
                Alignment::from_iter(links.iter().map(|(from, to)| {
                    Link::new(from % (source.len() / 2), to % (target.len() / 2))
                }))
            }));
            let text = LinkedText::new(&bitext, &links).unwrap();
            let mut trainer = JumpTrainer::new(
                &text.select(|pair| pair % 3 > 0),
                &text.select(|pair| pair % 6 == 0),
            );
            let JumpModel { describer, estimator } =
                trainer.train(&JumpSettings { smoothing, conditions }).unwrap();
            for event in describer.events(&text) {
                let distribution = estimator.distribution(&event.context);
                prop_assert!((distribution.iter().sum::<f64>() - 1.0).abs() < 1e-9);
                prop_assert!(
                    distribution
                        .iter()
                        .zip(&estimator.overall)
                        .all(|(&own, &overall)| (own > 0.0) == (overall > 0.0))
                );
            }
        }
    }
}
