//! The rounds of decoding and optimising.

use std::fmt;

use rand::SeedableRng;
use rayon::prelude::*;
use tolmach_core::{
    Cancelled, Event, Metric, Monitor, Request, SentenceScorer, Statistics, Translation, Tunable,
    Weights,
};

use crate::free::FreeWeights;
use crate::pool::{Candidates, Pool};
use crate::restarts::best_of_restarts;
use crate::{Error, Optimizer, Random, TuningSettings, mert, mira};

/// A sentence of a development set.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The tokens to decode.
    pub source: Vec<String>,
    /// The tag of each, if tags come with the text.
    pub tags: Vec<String>,
    /// The reference translations, in the form that the metric expects.
    pub references: Vec<String>,
}

impl Example {
    /// An example of these source tokens and references.
    pub fn new(
        source: impl IntoIterator<Item: Into<String>>,
        references: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        Self {
            source: source.into_iter().map(Into::into).collect(),
            tags: Vec::new(),
            references: references.into_iter().map(Into::into).collect(),
        }
    }
}

/// What tuning found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tuned {
    /// The weights whose decoding scored best. They may be the initial weights.
    pub weights: Weights,
    /// The metric's score of that decoding.
    pub score: f64,
    /// The score of each round's decoding, starting with the initial weights.
    pub history: Vec<f64>,
}

type Render<'a> = dyn Fn(usize, &[String]) -> String + Sync + 'a;

/// Tunes a decoder's weights, on all the threads of the current `rayon` pool.
pub struct Tuner<'a> {
    settings: TuningSettings,
    metric: &'a dyn Metric,
    monitor: Monitor,
    render: Box<Render<'a>>,
}

/// An example that has something to tune on.
struct Task<'a> {
    number: usize,
    tokens: Vec<&'a str>,
    tags: Vec<&'a str>,
    scorer: Box<dyn SentenceScorer + 'a>,
}

impl<'a> Tuner<'a> {
    /// A tuner that seeks the best score by `metric`.
    pub fn new(settings: TuningSettings, metric: &'a dyn Metric) -> Self {
        Self {
            settings,
            metric,
            monitor: Monitor::default(),
            render: Box::new(|_, tokens| tokens.join(" ")),
        }
    }

    /// Reports progress and each round's score to `monitor`, which can also cancel tuning.
    #[must_use]
    pub fn with_monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Makes the text that the metric sees from an example's number and its translation's tokens,
    /// which are otherwise joined by spaces.
    #[must_use]
    pub fn with_rendering(self, render: impl Fn(usize, &[String]) -> String + Sync + 'a) -> Self {
        Self { render: Box::new(render), ..self }
    }

    /// Starts from the decoder's own weights. Empty references are skipped, and so are examples
    /// that then have none, or no source.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings are invalid, or fix a feature that the decoder lacks;
    /// [`Error::NoExamples`] if no example is usable; [`Error::Cancelled`] if the monitor cancels.
    pub fn tune(&self, decoder: &dyn Tunable, examples: &[Example]) -> Result<Tuned, Error> {
        self.settings.check()?;
        let (tasks, free) =
            (self.tasks(examples)?, FreeWeights::new(decoder, &self.settings.fixed)?);
        let sentences = vec![Candidates::default(); tasks.len()];
        let mut pool = Pool { metric: self.metric, sentences, is_anchored: free.is_anchored };
        let mut random = Random::seed_from_u64(self.settings.seed);
        let mut values: Vec<f32> = decoder.weights().values().collect();
        let mut tuned =
            Tuned { weights: decoder.weights().clone(), score: 0.0, history: Vec::new() };
        let mut best_quality = f64::NEG_INFINITY;
        for round in 0..=self.settings.rounds {
            self.monitor.stage(
                &format!("Tuning, round {round} of {}", self.settings.rounds),
                tasks.len(),
            )?;
            let (decoder, is_last) = (decoder.reweighted(&values), round == self.settings.rounds);
            let n_best = if is_last { 1 } else { self.settings.n_best };
            let statistics = self.decode(&*decoder, n_best, &tasks, &free, &mut pool)?;
            let score = self.metric.score(&statistics);
            self.monitor
                .report(Event::Note(&format!("round {round}: {} {score:.2}", self.metric.name())));
            tuned.history.push(score);
            if pool.quality(&statistics) > best_quality {
                (best_quality, tuned.score, tuned.weights) =
                    (pool.quality(&statistics), score, decoder.weights().clone());
            }
            let old = free.point(values);
            if is_last || old.is_empty() {
                break;
            }
            let new = self.optimize(&pool, &old, &mut random)?;
            if new == old {
                break;
            }
            values = free.weights(&new);
        }
        Ok(tuned)
    }

    fn tasks<'e>(&'e self, examples: &'e [Example]) -> Result<Vec<Task<'e>>, Error> {
        let task = |(number, example): (usize, &'e Example)| {
            let references = example.references.iter().map(String::as_str);
            let references = Vec::from_iter(references.filter(|text| !text.trim().is_empty()));
            let tokens = Vec::from_iter(example.source.iter().map(String::as_str));
            let tags = Vec::from_iter(example.tags.iter().map(String::as_str));
            let is_usable = !references.is_empty() && !tokens.is_empty();
            is_usable.then(|| Task {
                number,
                tokens,
                tags,
                scorer: self.metric.scorer(&references),
            })
        };
        let tasks: Vec<Task<'e>> = examples.iter().enumerate().filter_map(task).collect();
        if tasks.is_empty() { Err(Error::NoExamples) } else { Ok(tasks) }
    }

    /// Adds to the pool, and gives the statistics of the best translations.
    fn decode(
        &self,
        decoder: &dyn Tunable,
        n_best: usize,
        tasks: &[Task<'_>],
        free: &FreeWeights,
        pool: &mut Pool<'_>,
    ) -> Result<Statistics, Cancelled> {
        let decode = |(task, candidates): (&Task<'_>, &mut Candidates)| {
            let request = Request::new(&task.tokens).tagged(&task.tags);
            let translations = decoder.decode(&request.n_best(n_best).distinct(true));
            let statistics = |one: &Translation| {
                task.scorer.statistics(&(self.render)(task.number, &one.tokens))
            };
            for one in &translations {
                let features = Vec::from_iter(free.among(one.features.iter().copied()));
                let offset = free.offset(&one.features);
                candidates.add(&one.tokens, &features, offset, || statistics(one));
            }
            // Someone else's decoder may wrongly give none, which counts as an empty translation.
            let best = translations.first().map_or_else(|| task.scorer.statistics(""), statistics);
            self.monitor.advance(1).map(|()| best)
        };
        let decoded: Vec<_> = tasks
            .par_iter()
            .zip(&mut pool.sentences)
            .with_max_len(1)
            .map(decode)
            .collect::<Result<_, _>>()?;
        Ok(decoded.iter().sum())
    }

    fn optimize(
        &self,
        pool: &Pool<'_>,
        weights: &[f32],
        random: &mut Random,
    ) -> Result<Vec<f32>, Cancelled> {
        let climb = match self.settings.optimizer {
            Optimizer::Mira => return mira::optimize(pool, weights, random, &self.monitor),
            Optimizer::Mert => mert::climb,
            #[cfg(feature = "simplex")]
            Optimizer::Simplex => crate::simplex::climb,
            #[cfg(not(feature = "simplex"))]
            Optimizer::Simplex => unreachable!("`TuningSettings::check` refuses it"),
        };
        best_of_restarts(pool, weights, self.settings.restarts, random, |start, random| {
            climb(pool, start, random, &self.monitor)
        })
    }
}

impl fmt::Debug for Tuner<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Tuner").field("settings", &self.settings).finish_non_exhaustive()
    }
}
