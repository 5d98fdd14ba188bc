//! `tolmach score`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use serde_json::json;
use tolmach::core::Metric;
use tolmach::corpus::Lines;
use tolmach::metrics::{Bleu, Evaluation, MetricTokenization, evaluate};

use crate::Context;
use crate::report::ReportArgs;

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach score output.en reference.en")]
pub(crate) struct Score {
    /// Translations, one a line
    #[arg(value_name = "HYP")]
    hypotheses: PathBuf,

    /// One or more files of references, each with a line for every translation
    #[arg(value_name = "REF", required = true)]
    references: Vec<PathBuf>,

    #[command(flatten)]
    metrics: MetricArgs,

    #[command(flatten)]
    report: ReportArgs,
}

#[derive(Args)]
pub(super) struct MetricArgs {
    /// What to measure
    #[arg(long, value_enum, value_delimiter = ',', default_value = "bleu")]
    metric: Vec<MetricName>,

    /// How to cut the text into words
    #[arg(long, value_enum, default_value = "13a")]
    tokenize: TokenizerName,

    /// Ignore case
    #[arg(long)]
    lowercase: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum MetricName {
    Bleu,
}

#[derive(Clone, Copy, ValueEnum)]
enum TokenizerName {
    /// WMT's standard for raw text
    #[value(name = "13a")]
    V13a,
    /// A token per character
    Char,
    /// The text is already tokenised
    None,
}

impl Score {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let (hypotheses, references) =
            context.input.read_with_references(&self.hypotheses, &self.references)?;
        let (mut figures, mut text) = (json!({}), Vec::new());
        for metric in self.metrics.chosen() {
            let result = evaluate_lines(&*metric, &hypotheses, &references)?;
            figures[metric.name()] =
                json!({ "score": result.score, "signature": result.signature });
            text.push(format!(
                "{} = {:.2}  {}",
                metric.name().to_uppercase(),
                result.score,
                result.signature
            ));
        }
        self.report.print(&figures, text)
    }
}

pub(super) fn evaluate_lines(
    metric: &dyn Metric,
    hypotheses: &Lines,
    references: &[Lines],
) -> Result<Evaluation> {
    let references = Vec::from_iter(references.iter().map(|set| Vec::from_iter(set.iter())));
    Ok(evaluate(metric, &Vec::from_iter(hypotheses.iter()), &references)?)
}

impl MetricArgs {
    pub(super) fn chosen(&self) -> impl Iterator<Item = Box<dyn Metric>> {
        self.metric.iter().map(|&name| self.metric(name))
    }

    fn metric(&self, name: MetricName) -> Box<dyn Metric> {
        let tokenization = match self.tokenize {
            TokenizerName::V13a => MetricTokenization::V13a,
            TokenizerName::Char => MetricTokenization::Char,
            TokenizerName::None => MetricTokenization::None,
        };
        match name {
            MetricName::Bleu => {
                let mut bleu = Bleu::new(tokenization);
                bleu.lowercase = self.lowercase;
                Box::new(bleu)
            }
        }
    }
}
