//! The experiment that compares jump models by perplexity.

use std::fmt;

use serde::Serialize;
use tolmach_core::Monitor;
use tolmach_io::Thousands;

use super::Condition::{self, *};
use super::JumpSmoothing::{self, BackOff, GoodTuring, Interpolation, LineSearch};
use super::{JumpSettings, JumpTrainer, Perplexity};
use crate::{Error, LinkedText};

/// Models 1 to 5.
const PAPER: [&[Condition]; 5] = [
    &[],
    &[SourceLength],
    &[SourceWord],
    &[SourceLength, SourceWord],
    &[SourceLength, SourceWord, TargetWord],
];

const SMOOTHED: [(JumpSmoothing, &[&[Condition]]); 13] = [
    (Interpolation, &[PAPER[2], PAPER[1]]),
    (Interpolation, &[PAPER[3], PAPER[1]]),
    (Interpolation, &[PAPER[4], PAPER[1]]),
    (GoodTuring, &[PAPER[1]]),
    (GoodTuring, &[PAPER[2]]),
    (GoodTuring, &[PAPER[3]]),
    (BackOff, &[PAPER[1]]),
    (BackOff, &[PAPER[4]]),
    (BackOff, &[&[SourceClass]]),
    (BackOff, &[&[SourceClass, SourceWord, TargetWord]]),
    (BackOff, &[&[ExpectedLength]]),
    (BackOff, &[PAPER[1], &[SourceClass, SourceWord, TargetWord]]),
    (BackOff, &[PAPER[1], &[ExpectedLength], &[SourceClass, SourceWord, TargetWord]]),
];

/// The five models of the paper on jump probabilities, and better smoothed ones, on one corpus. It
/// prints as tables.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct JumpStudy {
    /// Some probabilities of Models 1 to 3, each with a label such as `P(0 | word = le)`.
    pub samples: Vec<(String, f64)>,
    /// Models 1 to 5.
    pub models: Vec<PaperResult>,
    /// What the paper proposes, and last the default of [`JumpSettings`].
    pub smoothed: Vec<SmoothedResult>,
}

/// One of the paper's models.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PaperResult {
    /// Unsmoothed, on the training pairs.
    pub training: Perplexity,
    /// Unsmoothed, on the test pairs.
    pub test: Perplexity,
    /// Interpolated with Model 1 by line search.
    pub interpolated: SmoothedResult,
}

/// A smoothed model.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SmoothedResult {
    /// Its design.
    pub settings: JumpSettings,
    /// Its [weights](crate::JumpModel::weights).
    pub weights: Vec<f64>,
    /// On the development pairs.
    pub development: Perplexity,
    /// On the test pairs.
    pub test: Perplexity,
}

impl JumpStudy {
    /// Pair number n, from 0, is for development if n mod `hold_out_every` is 0, and for testing if
    /// it is 1. Samples are given for `word`, or else for the commonest source word.
    ///
    /// # Errors
    /// [`Error::Settings`] if `hold_out_every` is below 3; [`Error::NoLinks`] if the training,
    /// development or test pairs have no links; [`Error::Cancelled`] if the monitor cancels.
    pub fn run(
        text: &LinkedText<'_>,
        hold_out_every: usize,
        word: Option<&str>,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        if hold_out_every < 3 {
            return Err(Error::Settings(
                "holding out more than every third pair leaves none to train on".to_owned(),
            ));
        }
        let [development, test, training] =
            [0, 1, 2].map(|part| text.select(|pair| (pair % hold_out_every).min(2) == part));
        for (part, pairs) in
            [("training", &training), ("development", &development), ("test", &test)]
        {
            if pairs.link_count() == 0 {
                return Err(Error::NoLinks { part });
            }
        }
        monitor.stage("Training jump models", 2 * PAPER.len() + SMOOTHED.len() + 1)?;
        let mut trainer = JumpTrainer::new(&training, &development);
        let mut unsmoothed = Vec::new();
        for conditions in PAPER {
            unsmoothed.push(trainer.train(&JumpSettings::new(JumpSmoothing::None, &[conditions]))?);
        }
        let mut measure = |settings: JumpSettings| -> Result<SmoothedResult, Error> {
            let model = trainer.train(&settings)?;
            let [development, test] = [&development, &test].map(|pairs| model.perplexity(pairs));
            monitor.advance(1)?;
            Ok(SmoothedResult { settings, weights: model.weights(), development, test })
        };
        let mut models = Vec::new();
        for (model, conditions) in unsmoothed.iter().zip(PAPER) {
            let interpolated = measure(JumpSettings::new(LineSearch, &[conditions]))?;
            models.push(PaperResult {
                training: model.perplexity(&training),
                test: model.perplexity(&test),
                interpolated,
            });
            monitor.advance(1)?;
        }
        let designs =
            SMOOTHED.map(|(smoothing, conditions)| JumpSettings::new(smoothing, conditions));
        let smoothed = designs
            .into_iter()
            .chain([JumpSettings::default()])
            .map(measure)
            .collect::<Result<_, _>>()?;

        let word = word.unwrap_or_else(|| commonest_word(text));
        let samples = vec![
            ("P(0)".to_owned(), unsmoothed[0].probability(0, None, None)),
            ("P(0 | length = 1)".to_owned(), unsmoothed[1].probability(0, Some(1), None)),
            (format!("P(0 | word = {word})"), unsmoothed[2].probability(0, None, Some(word))),
            (format!("P(-1 | word = {word})"), unsmoothed[2].probability(-1, None, Some(word))),
        ];
        Ok(Self { samples, models, smoothed })
    }
}

fn commonest_word<'a>(text: &LinkedText<'a>) -> &'a str {
    let source = text.bitext.source();
    let words = source.vocabulary().words().zip(source.frequencies());
    words
        .max_by_key(|&(word, count)| (word.contains(char::is_alphabetic), count))
        .map_or("", |(word, _)| word)
}

impl fmt::Display for JumpStudy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for PaperResult { training, test, interpolated } in self.models.iter().take(1) {
            let [training, development, test] =
                [training, &interpolated.development, test].map(|one| Thousands(one.links));
            writeln!(
                out,
                "Links: {training} for training, {development} for development, {test} for testing\n"
            )?;
        }
        self.samples
            .iter()
            .try_for_each(|(label, probability)| writeln!(out, "{label} = {probability:.4}"))?;
        writeln!(out, "\n{:7}{:20}{:39}Interpolated with Model 1", "", "Training", "Test")?;
        writeln!(
            out,
            "Model  Mean log  Perplexity  Mean log  Perplexity         Zerotons  Weight  Development      Test"
        )?;
        for (number, PaperResult { training, test, interpolated }) in (1..).zip(&self.models) {
            let zerotons = format!(
                "{} ({:.2}%)",
                Thousands(test.zerotons),
                100.0 * test.zerotons as f64 / test.links as f64
            );
            let weight = interpolated
                .weights
                .first()
                .filter(|_| number > 1)
                .map(|weight| format!("{weight:.3}"));
            write!(out, "{number:<5}")?;
            [training, test].iter().try_for_each(|one| {
                write!(out, "{:10.4}{:12.4}", one.log_likelihood, one.perplexity)
            })?;
            let SmoothedResult { development, test, .. } = interpolated;
            writeln!(
                out,
                "{zerotons:>17}{:>8}{:13.4}{:10.4}",
                weight.unwrap_or_default(),
                development.perplexity,
                test.perplexity
            )?;
        }
        write!(out, "\n{:64}Development      Test  Zerotons  Weights", "Smoothed model")?;
        self.smoothed.iter().try_for_each(
            |SmoothedResult { settings, weights, development, test }| {
                let weights =
                    String::from_iter(weights.iter().map(|weight| format!(" {weight:.3}")));
                write!(
                    out,
                    "\n{settings:64}{:11.4}{:10.4}{:10} {weights}",
                    development.perplexity, test.perplexity, test.zerotons
                )
            },
        )
    }
}
