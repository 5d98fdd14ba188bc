//! Tuning a system three times, scoring it, and testing it against another.

use std::fs;

use serde::{Deserialize, Serialize};
use tolmach::core::{Metric, Statistics, Weights};
use tolmach::metrics::{
    Bleu, BleuParts, MetricTokenization, SignificanceSettings, approximate_randomization, evaluate,
};
use tolmach::tune::TuningSettings;
use tolmach::{Monitor, ParallelCorpus, Translator};

use super::data::{Data, first};
use super::{Experiment, Result};

const SEEDS: [u64; 3] = [1, 2, 3];

/// A system is tuned on at most this many development pairs.
const TUNING_PAIRS: usize = 500;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Run {
    pub(crate) weights: Weights,
    /// BLEU of the pairs that it was tuned on.
    pub(crate) development: f64,
    /// Of the test sentences.
    pub(crate) translations: Vec<String>,
}

/// One run of a system for each seed, or just one if it is not tuned.
#[derive(Clone)]
pub(crate) struct Runs {
    pub(crate) all: Vec<Run>,
    references: Vec<String>,
}

impl Experiment {
    /// Tunes from the translator's weights once for each seed, and leaves it with those weights.
    pub(crate) fn tuned(
        &self,
        data: &Data,
        system: &str,
        translator: &mut Translator,
        settings: &TuningSettings,
    ) -> Result<Runs> {
        let (start, mut settings) = (translator.weights().clone(), data.tuning(settings));
        let (pairs, mut all) = (first(TUNING_PAIRS, &data.development), Vec::new());
        for &seed in if data.is_sample { &SEEDS[..1] } else { &SEEDS } {
            settings.seed = seed;
            let name = format!("{} {system} {:?} {seed}", data.name, settings.optimizer);
            all.push(self.cached(&name, || {
                eprintln!("Tuning {name}");
                let references = std::slice::from_ref(pairs.target());
                let tuned =
                    translator.tune(pairs.source(), references, &settings, &Monitor::default())?;
                let translations = translate(translator, &data.test)?;
                translator.set_weights(&start)?;
                Ok(Run { weights: tuned.weights, development: tuned.score, translations })
            })?);
        }
        Ok(Runs { all, references: data.test.target().iter().map(String::from).collect() })
    }

    /// A run that the cache has under this name, or else a new one, which is then stored there.
    fn cached(&self, name: &str, run: impl FnOnce() -> Result<Run>) -> Result<Run> {
        let Some(path) = self.cache.as_ref().map(|folder| folder.join(format!("{name}.json")))
        else {
            return run();
        };
        if let Some(stored) =
            fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok())
        {
            return Ok(stored);
        }
        let run = run()?;
        fs::write(path, serde_json::to_vec(&run)?)?;
        Ok(run)
    }
}

impl Runs {
    /// The translations of `pairs` with the translator's own weights.
    pub(crate) fn untuned(translator: &Translator, pairs: &ParallelCorpus) -> Result<Self> {
        let (weights, translations) = (translator.weights().clone(), translate(translator, pairs)?);
        Ok(Self {
            all: vec![Run { weights, development: f64::NAN, translations }],
            references: pairs.target().iter().map(String::from).collect(),
        })
    }

    pub(crate) fn mean(&self, of: impl Fn(&Run) -> f64) -> f64 {
        self.all.iter().map(of).sum::<f64>() / self.all.len() as f64
    }

    pub(crate) fn bleu(&self) -> Result<f64> {
        Ok(self.scored(&bleu())?.0)
    }

    /// The words in its translations, over those in the references.
    pub(crate) fn length_ratio(&self) -> Result<f64> {
        let parts = BleuParts::of(&self.scored(&bleu())?.1.iter().sum());
        Ok(parts.length as f64 / parts.reference_length as f64)
    }

    /// The mean score, and each sentence's mean statistics.
    fn scored(&self, metric: &dyn Metric) -> Result<(f64, Vec<Statistics>)> {
        let (mut mean, mut sums) = (0.0, vec![Statistics::default(); self.references.len()]);
        for run in &self.all {
            let scored = evaluate(metric, &run.translations, &[&self.references])?;
            mean += scored.score / self.all.len() as f64;
            sums.iter_mut().zip(&scored.sentences).for_each(|(sum, one)| *sum += one);
        }
        let divided =
            |sum: Statistics| Vec::from_iter(sum.iter().map(|count| count / self.all.len() as f64));
        Ok((mean, sums.into_iter().map(|sum| divided(sum).into()).collect()))
    }

    /// The gain over `baseline`, and its p-value by approximate randomisation. A sentence's
    /// translations trade places for all seeds at once, since they are not independent.
    pub(crate) fn gain(&self, baseline: &Self, metric: &dyn Metric) -> Result<(f64, String)> {
        let (own, other) = (self.scored(metric)?, baseline.scored(metric)?);
        let p_value =
            approximate_randomization(metric, &other.1, &own.1, &SignificanceSettings::default())?;
        let p_value =
            if p_value < 0.001 { "p < 0.001".to_owned() } else { format!("p = {p_value:.3}") };
        Ok((own.0, format!("{:+.2}, {p_value}", own.0 - other.0)))
    }

    /// Its score, such as `30.12`, or against another system `30.12 (+1.05, p = 0.004)`.
    pub(crate) fn against(&self, baseline: &Self, metric: &dyn Metric) -> Result<String> {
        if std::ptr::eq(self, baseline) {
            return Ok(format!("{:.2}", self.scored(metric)?.0));
        }
        self.gain(baseline, metric).map(|(score, gain)| format!("{score:.2} ({gain})"))
    }
}

pub(crate) fn bleu() -> Bleu {
    Bleu::new(MetricTokenization::None)
}

fn translate(translator: &Translator, pairs: &ParallelCorpus) -> Result<Vec<String>> {
    Ok(translator.translate_all(&Vec::from_iter(pairs.source().iter()), &Monitor::default())?)
}
