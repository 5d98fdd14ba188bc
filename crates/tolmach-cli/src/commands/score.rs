//! `tolmach score`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::json;
use tolmach::core::Metric;
use tolmach::corpus::Lines;
use tolmach::metrics::{Evaluation, confidence_interval, evaluate, label};

use crate::Context;
use crate::metric::{MetricArgs, TrialArgs};
use crate::report::ReportArgs;

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach score output.en reference.en --metric bleu,chrf,ter")]
pub(crate) struct Score {
    /// Translations, one a line
    #[arg(value_name = "HYP")]
    hypotheses: PathBuf,

    /// One or more files of references, each with a line for every translation
    #[arg(value_name = "REF", required = true)]
    references: Vec<PathBuf>,

    /// Score each sentence, in a column for each metric
    #[arg(long)]
    sentences: bool,

    /// Add a 95% confidence interval, by the bootstrap
    #[arg(long, conflicts_with = "sentences")]
    confidence: bool,

    /// Show each sentence's word edits instead, as `[-reference-]{+translation+}`
    #[arg(long, conflicts_with_all = ["sentences", "confidence"])]
    edits: bool,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    metrics: MetricArgs,

    #[command(flatten)]
    trials: TrialArgs,
}

impl Score {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let (metrics, settings) =
            (self.metrics.chosen(self.sentences, context)?, self.trials.settings()?);
        let (hypotheses, references) =
            context.input.read_with_references(&self.hypotheses, &self.references)?;
        if self.edits {
            return self.print_edits(&hypotheses, &references);
        }
        let (mut figures, mut text) = (json!({}), Vec::new());
        let mut rows = vec![Vec::new(); if self.sentences { hypotheses.len() } else { 0 }];
        for metric in &metrics {
            let Evaluation { score, signature, sentences, .. } =
                evaluate_lines(&**metric, &hypotheses, &references)?;
            let (mut own, mut remark) =
                (json!({ "score": score, "signature": signature }), String::new());
            if self.confidence {
                let [low, high] =
                    confidence_interval(|total| metric.score(total), &sentences, &settings)?;
                (own["interval"], remark) =
                    (json!([low, high]), format!(" ({low:.2} to {high:.2})"));
            }
            if self.sentences {
                let scores = Vec::from_iter(sentences.iter().map(|one| metric.score(one)));
                rows.iter_mut()
                    .zip(&scores)
                    .for_each(|(row, score)| row.push(format!("{score:.4}")));
                own["sentences"] = json!(scores);
            } else {
                text.push(format!("{} = {score:.2}{remark}  {signature}", label(&**metric)));
            }
            figures[metric.name()] = own;
        }
        self.report.print(&figures, text.into_iter().chain(rows.iter().map(|row| row.join("\t"))))
    }

    fn print_edits(&self, hypotheses: &Lines, references: &[Lines]) -> Result<()> {
        let wer = self.metrics.wer();
        let scripts = Vec::from_iter(hypotheses.iter().enumerate().map(|(line, hypothesis)| {
            wer.edits(
                hypothesis,
                &Vec::from_iter(references.iter().filter_map(|set| set.get(line))),
            )
        }));
        let text = scripts
            .iter()
            .map(|edits| Vec::from_iter(edits.iter().map(ToString::to_string)).join(" "));
        self.report.print(&json!({ "edits": scripts }), text)
    }
}

fn evaluate_lines(
    metric: &dyn Metric,
    hypotheses: &Lines,
    references: &[Lines],
) -> Result<Evaluation> {
    let references = Vec::from_iter(references.iter().map(|set| Vec::from_iter(set.iter())));
    Ok(evaluate(metric, &Vec::from_iter(hypotheses.iter()), &references)?)
}
