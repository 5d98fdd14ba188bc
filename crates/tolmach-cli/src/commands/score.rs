//! `tolmach score`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::json;
use tolmach::corpus::Lines;
use tolmach::metrics::{BleuParts, Evaluation, confidence_interval, label};

use crate::metric::{MetricArgs, TrialArgs, evaluate_lines};
use crate::report::ReportArgs;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach score output.en reference.en --metric bleu,chrf,ter")]
pub(crate) struct Score {
    /// Translations, one a line
    #[arg(value_name = "HYP")]
    hypotheses: PathBuf,

    /// One or more files of references, each with a line for every translation. With none, the first
    /// file has the references, and standard input the translations
    #[arg(value_name = "REF")]
    references: Vec<PathBuf>,

    /// Score each sentence, in a column for each metric
    #[arg(long)]
    sentences: bool,

    /// Add a 95% confidence interval, by the bootstrap
    #[arg(long, conflicts_with = "sentences")]
    confidence: bool,

    /// Show BLEU's precisions and brevity penalty too
    #[arg(long, conflicts_with_all = ["sentences", "edits"])]
    details: bool,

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
    pub(crate) fn run(mut self, context: &Context) -> Result<()> {
        if self.references.is_empty() {
            ensure!(
                !io::stdin().is_terminal() && self.hypotheses != Path::new("-"),
                UsageError::of("give the translations and then their references")
            );
            self.references.push(std::mem::replace(&mut self.hypotheses, "-".into()));
        }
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
            if self.details && metric.name() == "bleu" {
                let parts = BleuParts::of(&sentences.iter().sum());
                text.push(format!("  {parts}"));
                own["details"] = json!(parts);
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
