//! Arguments that choose metrics and their settings.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum, value_parser};
use tolmach::core::Metric;
use tolmach::corpus::Lines;
use tolmach::metrics::{
    BleuSmoothing, Evaluation, MetricSettings, MetricTokenization, SignificanceSettings, Wer,
    evaluate,
};

use crate::{Context, UsageError};

#[derive(Args)]
#[command(next_help_heading = "Metrics")]
pub(crate) struct MetricArgs {
    /// What to measure
    #[arg(long, value_enum, value_delimiter = ',', default_value = "bleu")]
    metric: Vec<MetricName>,

    /// How BLEU, WER, METEOR and RIBES cut text into words [default: 13a, but none for WER]
    #[arg(long, value_enum)]
    tokenize: Option<TokenizerName>,

    /// Ignore case, as TER, METEOR and RIBES do anyway
    #[arg(long)]
    lowercase: bool,

    /// Make TER, METEOR and RIBES heed case
    #[arg(long, conflicts_with = "lowercase")]
    case_sensitive: bool,

    /// BLEU's longest n-gram
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = value_parser!(u8).range(1..=16))]
    order: u8,

    /// How BLEU treats an order of n-grams with no match
    #[arg(long, value_enum, value_name = "METHOD", default_value = "exp")]
    smooth: SmoothingName,

    /// The value for floor [default: 0.1] or add-k [default: 1]
    #[arg(long, value_name = "X")]
    smooth_value: Option<f64>,

    /// METEOR's stemmer: a language, porter or none
    #[arg(long, value_name = "NAME", default_value = "porter")]
    stemmer: String,

    /// METEOR's synonyms: a set of words on each line
    #[arg(long, value_name = "FILE")]
    synonyms: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum MetricName {
    Bleu,
    Chrf,
    #[value(name = "chrf++")]
    ChrfPlusPlus,
    Ter,
    Wer,
    Meteor,
    Ribes,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum TokenizerName {
    /// WMT's standard for raw text
    #[value(name = "13a")]
    V13a,
    /// The punctuation and symbols of any script
    Intl,
    /// A token per Chinese character, and 13a for the rest
    Zh,
    /// A token per character
    Char,
    /// The text is already tokenised
    None,
}

impl From<TokenizerName> for MetricTokenization {
    fn from(name: TokenizerName) -> Self {
        match name {
            TokenizerName::V13a => Self::V13a,
            TokenizerName::Intl => Self::Intl,
            TokenizerName::Zh => Self::Zh,
            TokenizerName::Char => Self::Char,
            TokenizerName::None => Self::None,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum SmoothingName {
    None,
    Floor,
    AddK,
    Exp,
}

impl MetricArgs {
    /// `by_sentence` is whether they are to score single sentences.
    pub(crate) fn chosen(
        &self,
        by_sentence: bool,
        context: &Context,
    ) -> Result<Vec<Box<dyn Metric>>> {
        let mut settings = self.reading();
        (settings.order, settings.smoothing) = (self.order.into(), self.smoothing()?);
        (settings.stemmer, settings.synonyms) = (self.stemmer.clone(), self.synonyms(context)?);
        settings.effective_order = by_sentence;
        let names = self.metric.iter().filter_map(ValueEnum::to_possible_value);
        names.map(|name| Ok(settings.metric(name.get_name()).map_err(UsageError::of)?)).collect()
    }

    pub(crate) fn wer(&self) -> Wer {
        self.reading().wer()
    }

    /// The settings that say how to read text.
    fn reading(&self) -> MetricSettings {
        let mut settings = MetricSettings::default();
        settings.tokenization = self.tokenize.map(Into::into);
        settings.lowercase = (self.lowercase || self.case_sensitive).then_some(self.lowercase);
        settings
    }

    fn smoothing(&self) -> Result<BleuSmoothing> {
        let value = self.smooth_value;
        let takes_one = matches!(self.smooth, SmoothingName::Floor | SmoothingName::AddK);
        ensure!(
            value.is_none_or(|value| takes_one && value.is_finite() && value >= 0.0),
            UsageError::of("--smooth-value is a number from 0 up, for --smooth floor or add-k")
        );
        Ok(match self.smooth {
            SmoothingName::None => BleuSmoothing::None,
            SmoothingName::Floor => BleuSmoothing::Floor(value.unwrap_or(0.1)),
            SmoothingName::AddK => BleuSmoothing::AddK(value.unwrap_or(1.0)),
            SmoothingName::Exp => BleuSmoothing::Exp,
        })
    }

    fn synonyms(&self, context: &Context) -> Result<Vec<Vec<String>>> {
        let Some(path) = &self.synonyms else { return Ok(Vec::new()) };
        ensure!(
            self.metric.contains(&MetricName::Meteor),
            UsageError::of("--synonyms needs --metric meteor")
        );
        let is_between =
            |character: char| character.is_whitespace() || [',', ';', '"'].contains(&character);
        let words = |line: &String| {
            line.split(is_between).filter(|word| !word.is_empty()).map(String::from).collect()
        };
        Ok(context.input.open(path)?.read_all()?.iter().map(words).collect())
    }
}

#[derive(Args)]
#[command(next_help_heading = "Resampling")]
pub(crate) struct TrialArgs {
    /// Random trials of each test or interval
    #[arg(long, value_name = "N", default_value_t = SignificanceSettings::default().trials)]
    trials: usize,

    /// The same seed gives the same result
    #[arg(long, value_name = "N", default_value_t = SignificanceSettings::default().seed)]
    seed: u64,
}

impl TrialArgs {
    pub(crate) fn settings(&self) -> Result<SignificanceSettings> {
        let mut settings = SignificanceSettings::default();
        (settings.trials, settings.seed) = (self.trials, self.seed);
        settings.check().map_err(UsageError::of)?;
        Ok(settings)
    }
}

pub(crate) fn evaluate_lines(
    metric: &dyn Metric,
    hypotheses: &Lines,
    references: &[Lines],
) -> Result<Evaluation> {
    let references = Vec::from_iter(references.iter().map(|set| Vec::from_iter(set.iter())));
    Ok(evaluate(metric, &Vec::from_iter(hypotheses.iter()), &references)?)
}
