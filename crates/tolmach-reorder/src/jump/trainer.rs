//! Counting jumps on some pairs, and fitting weights on others.

use std::sync::Arc;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::context::{Describer, Event};
use super::counts::Counts;
use super::fit::{self, Ratios};
use super::smoothing::{Blend, Level};
use super::{Condition, Estimator, JumpModel, JumpSettings, JumpSmoothing, Part, normalize};
use crate::{Error, LinkedText};

/// Plenty for a few weights.
const MOST_FITTED_LINKS: usize = 100_000;

/// Trains any number of [`JumpModel`]s on the same pairs, counting each context once.
pub struct JumpTrainer {
    describer: Arc<Describer>,
    /// The model with no conditions, which every other starts from.
    plain: Estimator,
    training: Vec<Event>,
    /// Those whose jump was seen in training, each with its slot.
    development: Vec<(Event, usize)>,
    counted: HashMap<Vec<Condition>, Counts>,
}

impl JumpTrainer {
    /// A trainer that counts on `training` and fits weights on `development`.
    #[must_use]
    pub fn new(training: &LinkedText<'_>, development: &LinkedText<'_>) -> Self {
        let describer = Arc::new(Describer::learn(training));
        let training = describer.events(training);
        let jumps = || training.iter().map(|event| event.jump);
        let lowest = jumps().min().unwrap_or(0);
        let mut overall = vec![
            f64::from(training.is_empty());
            (jumps().max().unwrap_or(0) - lowest) as usize + 1
        ];
        jumps().for_each(|jump| overall[(jump - lowest) as usize] += 1.0);
        normalize(&mut overall);
        let plain = Estimator { lowest, overall, parts: Vec::new(), is_product: false };

        let development = describer.events(development);
        let sample = development.iter().step_by(development.len() / MOST_FITTED_LINKS + 1);
        let covered = |&event: &Event| {
            Some((event, plain.slot(event.jump).filter(|&slot| plain.overall[slot] > 0.0)?))
        };
        let development = sample.filter_map(covered).collect();
        Self { describer, plain, training, development, counted: HashMap::new() }
    }

    /// Trains a model with these settings.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings fail their [`check`](JumpSettings::check).
    pub fn train(&mut self, settings: &JumpSettings) -> Result<JumpModel, Error> {
        settings.check()?;
        let JumpSettings { smoothing, conditions } = settings;
        let is_chained = matches!(smoothing, JumpSmoothing::GoodTuring | JumpSmoothing::BackOff);
        let levels = |list: &Vec<Condition>| {
            if is_chained { self.chain(list, *smoothing) } else { vec![self.level(list)] }
        };
        let parts: Vec<Vec<Level>> = conditions.iter().map(levels).collect();
        let is_product = is_chained && parts.len() > 1;
        let weights = match smoothing {
            JumpSmoothing::LineSearch => vec![fit::line_search(&self.probabilities(&parts))],
            JumpSmoothing::Interpolation => {
                fit::expectation_maximization(&self.probabilities(&parts), parts.len() + 1)
            }
            _ if is_product => {
                fit::exponents(&self.ratios(&parts), &self.plain.overall, parts.len())
            }
            _ => vec![1.0],
        };
        let parts = parts
            .into_iter()
            .zip(weights)
            .map(|(levels, weight)| Part { weight, levels })
            .collect();
        let estimator = Estimator { parts, is_product, ..self.plain.clone() };
        Ok(JumpModel { describer: Arc::clone(&self.describer), estimator })
    }

    fn level(&mut self, conditions: &[Condition]) -> Level {
        let count = || Counts::new(&self.training, conditions, self.plain.lowest);
        let counts = self.counted.entry_ref(conditions).or_insert_with(count).clone();
        Level { conditions: conditions.to_vec(), blend: Blend::Replace, counts }
    }

    fn chain(&mut self, conditions: &[Condition], smoothing: JumpSmoothing) -> Vec<Level> {
        let mut levels: Vec<Level> = Vec::new();
        for length in 1..=conditions.len() {
            let level = self.level(&conditions[..length]);
            let evidence = |&(Event { context, .. }, slot): &(Event, usize)| {
                let (entries, total) = level.counts.of(context.key(&level.conditions));
                let count = entries
                    .iter()
                    .find(|entry| entry[0] as usize == slot)
                    .map_or(0, |entry| entry[1]);
                [count.into(), total, self.plain.refined(&levels, &context)[slot]]
            };
            let blend = if smoothing == JumpSmoothing::GoodTuring {
                Blend::good_turing(&level.counts)
            } else {
                Blend::Prior(fit::strength(
                    &self.development.par_iter().map(evidence).collect::<Vec<_>>(),
                ))
            };
            levels.push(Level { blend, ..level });
        }
        levels
    }

    /// Each development link's probability under each part, and then with no conditions.
    fn probabilities(&self, parts: &[Vec<Level>]) -> Vec<Vec<f64>> {
        let under_each = |(event, slot): &(Event, usize)| {
            let parts =
                parts.iter().map(|levels| self.plain.refined(levels, &event.context)[*slot]);
            parts.chain([self.plain.overall[*slot]]).collect()
        };
        self.development.par_iter().map(under_each).collect()
    }

    fn ratios(&self, parts: &[Vec<Level>]) -> Vec<Ratios> {
        let logarithm = |(own, &overall): (f64, &f64)| {
            if overall > 0.0 { (own / overall).ln() as f32 } else { 0.0 }
        };
        let ratios = |&(Event { context, .. }, slot): &(Event, usize)| {
            let of_part = |levels: &Vec<Level>| {
                self.plain
                    .refined(levels, &context)
                    .into_iter()
                    .zip(&self.plain.overall)
                    .map(logarithm)
                    .collect()
            };
            Ratios { slot, logarithms: parts.iter().map(of_part).collect() }
        };
        self.development.par_iter().map(ratios).collect()
    }
}

impl std::fmt::Debug for JumpTrainer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("JumpTrainer").field("links", &self.training.len()).finish_non_exhaustive()
    }
}
