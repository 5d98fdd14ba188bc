//! Confidence intervals and significance tests.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Random};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tolmach_core::{Metric, Statistics};

use crate::Error;

/// Differences this close are treated as equal, to allow for rounding.
const ROUNDING: f64 = 1e-9;

const MOST_TRIALS: usize = 10_000_000;

/// How to run a significance test.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SignificanceSettings {
    /// Random trials, up to ten million. The default is 10,000. No p-value is below 1 / (trials + 1).
    pub trials: usize,
    /// The same seed gives the same result, on any number of threads. The default is 1.
    pub seed: u64,
}

impl Default for SignificanceSettings {
    fn default() -> Self {
        Self { trials: 10_000, seed: 1 }
    }
}

impl SignificanceSettings {
    /// Checks the settings, as each test does first.
    ///
    /// # Errors
    /// [`Error::Trials`] unless there are from 1 to 10,000,000 trials.
    pub fn check(&self) -> Result<(), Error> {
        if (1..=MOST_TRIALS).contains(&self.trials) { Ok(()) } else { Err(Error::Trials) }
    }
}

/// What [`paired_bootstrap`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bootstrap {
    /// The two-sided p-value: how often a resampled difference strays from the mean of them all by
    /// as much as the real one does from 0.
    pub p_value: f64,
    /// The middle 95% of the system's resampled scores less the baseline's.
    pub interval: [f64; 2],
}

/// The two-sided p-value by approximate randomisation (Riezler and Maxwell, 2005): how often the
/// scores differ as much when each sentence's two translations trade places at random.
///
/// The statistics are those of [`Evaluation::sentences`](crate::Evaluation::sentences).
///
/// # Errors
/// If the two systems have different numbers of sentences, or the number of trials is out of range.
pub fn approximate_randomization(
    metric: &dyn Metric,
    baseline: &[Statistics],
    system: &[Statistics],
    settings: &SignificanceSettings,
) -> Result<f64, Error> {
    let pair = Pair::new(metric, baseline, system)?;
    let differences = pair.trials(settings, |sentence, random| {
        let (a, b) = (&baseline[sentence], &system[sentence]);
        if random.random() { [a, b] } else { [b, a] }
    })?;
    Ok(pair.p_value(&differences, 0.0))
}

/// The paired bootstrap (Koehn, 2004): both systems are scored on test sets that are drawn from
/// this one with replacement.
///
/// # Errors
/// If the two systems have different numbers of sentences, or the number of trials is out of range.
pub fn paired_bootstrap(
    metric: &dyn Metric,
    baseline: &[Statistics],
    system: &[Statistics],
    settings: &SignificanceSettings,
) -> Result<Bootstrap, Error> {
    let pair = Pair::new(metric, baseline, system)?;
    let mut differences = pair.trials(settings, |_, random| {
        let drawn = random.random_range(0..baseline.len());
        [&baseline[drawn], &system[drawn]]
    })?;
    let interval = middle(&mut differences);
    let mean = differences.iter().sum::<f64>() / differences.len() as f64;
    Ok(Bootstrap { p_value: pair.p_value(&differences, mean), interval })
}

/// The middle 95% of the scores of test sets that are drawn from this one with replacement.
///
/// `score` takes a sum of the sentences' statistics, as [`Metric::score`] does.
///
/// # Errors
/// [`Error::Trials`] if the number of trials is out of range.
pub fn confidence_interval(
    score: impl Fn(&Statistics) -> f64 + Sync,
    sentences: &[Statistics],
    settings: &SignificanceSettings,
) -> Result<[f64; 2], Error> {
    let trial = |random: &mut Random| {
        score(&sentences.iter().map(|_| &sentences[random.random_range(0..sentences.len())]).sum())
    };
    Ok(middle(&mut trials(settings, trial)?))
}

fn middle(values: &mut [f64]) -> [f64; 2] {
    values.sort_by(f64::total_cmp);
    let tail = values.len() / 40;
    [values[tail], values[values.len() - 1 - tail]]
}

/// Each trial has its own random generator, so the result does not depend on the threads.
fn trials(
    settings: &SignificanceSettings,
    trial: impl Fn(&mut Random) -> f64 + Sync,
) -> Result<Vec<f64>, Error> {
    settings.check()?;
    let mut seeder = Random::seed_from_u64(settings.seed);
    let seeds: Vec<u64> = (0..settings.trials).map(|_| seeder.random()).collect();
    Ok(seeds.into_par_iter().map(|seed| trial(&mut Random::seed_from_u64(seed))).collect())
}

struct Pair<'a> {
    metric: &'a dyn Metric,
    sentences: usize,
    difference: f64,
}

impl<'a> Pair<'a> {
    fn new(
        metric: &'a dyn Metric,
        baseline: &[Statistics],
        system: &[Statistics],
    ) -> Result<Self, Error> {
        if baseline.len() != system.len() {
            return Err(Error::UnequalSystems { baseline: baseline.len(), system: system.len() });
        }
        let difference = metric.score(&system.iter().sum()) - metric.score(&baseline.iter().sum());
        Ok(Self { metric, sentences: baseline.len(), difference })
    }

    /// The difference in each trial, where `draw` gives the two sides of each of its sentences.
    fn trials<'s>(
        &self,
        settings: &SignificanceSettings,
        draw: impl Fn(usize, &mut Random) -> [&'s Statistics; 2] + Sync,
    ) -> Result<Vec<f64>, Error> {
        trials(settings, |random| {
            let [mut baseline, mut system] = <[Statistics; 2]>::default();
            for [a, b] in (0..self.sentences).map(|sentence| draw(sentence, random)) {
                baseline += a;
                system += b;
            }
            self.metric.score(&system) - self.metric.score(&baseline)
        })
    }

    fn p_value(&self, differences: &[f64], centre: f64) -> f64 {
        let is_as_far =
            |difference: &&f64| (*difference - centre).abs() >= self.difference.abs() - ROUNDING;
        (differences.iter().filter(is_as_far).count() + 1) as f64 / (differences.len() + 1) as f64
    }
}
