//! What the papers' experiments share: their data, and the scoring of one system.

#![allow(dead_code, reason = "each example uses a part")]

use std::process::ExitCode;

use tolmach::core::{Metric, Statistics, Tokenizer};
use tolmach::corpus::Tokenization;
use tolmach::metrics::{
    Bleu, MetricTokenization, SignificanceSettings, approximate_randomization, evaluate,
};
use tolmach::tune::TuningSettings;
use tolmach::{Monitor, ParallelCorpus, Recipe, Reordering, TrainingSettings, Translator};

pub(crate) type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Model-written French and English sentences, with a tab between them.
const SAMPLE: &str = include_str!("../quickstart/sample.tsv");

const SEEDS: [u64; 3] = [1, 2, 3];

pub(crate) fn exit_with(result: Result<()>) -> ExitCode {
    result.map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

/// Tokenised text.
pub(crate) struct Data {
    pub(crate) training: ParallelCorpus,
    pub(crate) development: ParallelCorpus,
    pub(crate) test: ParallelCorpus,
    is_sample: bool,
}

/// A system's BLEU, as the mean over tuning seeds.
pub(crate) struct Scores {
    pub(crate) development: f64,
    pub(crate) test: f64,
    /// Each test sentence's statistics, summed over the seeds.
    sentences: Vec<Statistics>,
}

impl Data {
    /// From a source and a target file each for training, development and testing. One pair of
    /// files is split, and with none the sample is.
    pub(crate) fn open(files: &[String]) -> Result<Self> {
        let mut corpora = Vec::new();
        for [source, target] in files.as_chunks().0 {
            corpora.push(ParallelCorpus::open(source, target)?);
        }
        match (files.len(), <[ParallelCorpus; 3]>::try_from(corpora)) {
            (6, Ok([training, development, test])) => {
                Ok(Self { training, development, test, is_sample: false })
            }
            (2, Err(one)) => Ok(Self::split(&one[0])),
            (0, _) => Ok(Self { is_sample: true, ..Self::split(&sample()) }),
            _ => Err("give six files (training, development and test pairs), two, or none".into()),
        }
    }

    fn split(corpus: &ParallelCorpus) -> Self {
        let spacing = corpus.len().div_ceil(1000).max(10);
        let [development, test, training] = [0, 1, 2].map(|part| {
            let pairs =
                corpus.pairs().enumerate().filter(|(line, _)| (line % spacing).min(2) == part);
            ParallelCorpus::from_pairs(pairs.map(|(_, pair)| pair))
        });
        Self { training, development, test, is_sample: false }
    }

    /// These settings, cut short for the sample, whose few sentences do not repay more.
    pub(crate) fn tuning(&self, settings: &TuningSettings) -> TuningSettings {
        let mut settings = settings.clone();
        if self.is_sample {
            (settings.rounds, settings.n_best) = (2, 10);
        }
        settings
    }

    /// Tunes from the translator's weights once for each seed, and leaves it with those weights.
    pub(crate) fn score(
        &self,
        translator: &mut Translator,
        settings: &TrainingSettings,
    ) -> Result<Scores> {
        let (first_weights, monitor) = (translator.weights().clone(), Monitor::default());
        let (sources, references): (Vec<&str>, Vec<&str>) = self.test.pairs().unzip();
        let sentences = vec![Statistics::default(); sources.len()];
        let (mut scores, mut tuning) =
            (Scores { development: 0.0, test: 0.0, sentences }, self.tuning(&settings.tuning));
        let seeds = if self.is_sample { &SEEDS[..1] } else { &SEEDS };
        for &seed in seeds {
            tuning.seed = seed;
            let targets = std::slice::from_ref(self.development.target());
            let tuned = translator.tune(self.development.source(), targets, &tuning, &monitor)?;
            let test =
                evaluate(&bleu(), &translator.translate_all(&sources, &monitor)?, &[&references])?;
            scores.development += tuned.score / seeds.len() as f64;
            scores.test += test.score / seeds.len() as f64;
            scores.sentences.iter_mut().zip(&test.sentences).for_each(|(sum, one)| *sum += one);
            translator.set_weights(&first_weights)?;
        }
        Ok(scores)
    }
}

impl Scores {
    /// Such as `30.12 (+1.05, p = 0.004)`. A sentence's translations trade places for all seeds at
    /// once, since they are not independent.
    pub(crate) fn test_against(&self, baseline: &Self) -> Result<String> {
        let settings = SignificanceSettings::default();
        let p_value =
            approximate_randomization(&bleu(), &baseline.sentences, &self.sentences, &settings)?;
        let significance =
            if p_value < 0.001 { "< 0.001".to_owned() } else { format!("= {p_value:.3}") };
        Ok(format!("{:.2} ({:+.2}, p {significance})", self.test, self.test - baseline.test))
    }
}

/// Moses's standard features, with these reordering models in place of its own.
pub(crate) fn settings_with(models: &[Reordering]) -> TrainingSettings {
    let mut settings = Recipe::Moses.settings();
    settings.tokenization = Tokenization::Blanks;
    settings.reordering.models = models.to_vec();
    settings
}

pub(crate) fn bleu() -> impl Metric {
    Bleu::new(MetricTokenization::None)
}

fn sample() -> ParallelCorpus {
    let tokenized = |text: &str| {
        let tokens = Tokenization::default().tokenize(text);
        Vec::from_iter(tokens.iter().map(|token| token.text.to_lowercase())).join(" ")
    };
    let pairs = SAMPLE.lines().filter_map(|line| line.split_once('\t'));
    ParallelCorpus::from_pairs(pairs.map(|(source, target)| (tokenized(source), tokenized(target))))
}
