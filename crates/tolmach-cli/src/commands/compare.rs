//! `tolmach compare`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::json;
use tolmach::corpus::Lines;
use tolmach::metrics::{approximate_randomization, paired_bootstrap};

use super::score::{evaluate_lines, label};
use crate::Context;
use crate::metric::{MetricArgs, TrialArgs};
use crate::report::ReportArgs;

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach compare old.en new.en --ref reference.en")]
pub(crate) struct Compare {
    /// The translations to compare with, one a line
    baseline: PathBuf,

    /// Other translations of the same sentences
    #[arg(value_name = "SYSTEM", required = true)]
    systems: Vec<PathBuf>,

    /// One or more files of references
    #[arg(long = "ref", value_name = "REF", required = true, num_args = 1..)]
    references: Vec<PathBuf>,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    metrics: MetricArgs,

    #[command(flatten)]
    trials: TrialArgs,
}

impl Compare {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let (metrics, settings) = (self.metrics.chosen(false, context)?, self.trials.settings()?);
        let (baseline, others) = context.input.read_with_references(
            &self.baseline,
            &[&self.systems[..], &self.references].concat(),
        )?;
        let (systems, references): (&[Lines], _) = others.split_at(self.systems.len());
        let names = Vec::from_iter(
            [&self.baseline]
                .into_iter()
                .chain(&self.systems)
                .map(|path| path.display().to_string()),
        );
        let width = names.iter().map(|name| name.chars().count()).fold("System".len(), usize::max);

        let (mut figures, mut text) = (json!({}), Vec::new());
        for metric in metrics {
            let (base, mut rows) = (evaluate_lines(&*metric, &baseline, references)?, Vec::new());
            let heading = label(&*metric);
            text.push(format!("{:width$} {heading:>7}  Difference    95% interval  p (randomisation)  p (bootstrap)", "System"));
            text.push(format!("{:width$} {:7.2}", names[0], base.score));
            for (name, system) in names[1..].iter().zip(systems) {
                let own = evaluate_lines(&*metric, system, references)?;
                let p_value = approximate_randomization(
                    &*metric,
                    &base.sentences,
                    &own.sentences,
                    &settings,
                )?;
                let bootstrap =
                    paired_bootstrap(&*metric, &base.sentences, &own.sentences, &settings)?;
                let (difference, [low, high]) = (own.score - base.score, bootstrap.interval);
                let interval = format!("{low:+.2} to {high:+.2}");
                text.push(format!(
                    "{name:width$} {:7.2} {difference:+11.2} {interval:>15} {p_value:18.4} {:14.4}",
                    own.score, bootstrap.p_value
                ));
                rows.push(json!({
                    "file": name,
                    "score": own.score,
                    "difference": difference,
                    "interval": bootstrap.interval,
                    "p_value": p_value,
                    "bootstrap_p_value": bootstrap.p_value,
                }));
            }
            text.push(format!(
                "{}|trials:{}|seed:{}",
                base.signature, settings.trials, settings.seed
            ));
            figures[metric.name()] = json!({
                "signature": base.signature,
                "baseline": { "file": names[0], "score": base.score },
                "systems": rows,
            });
        }
        self.report.print(&figures, text)
    }
}
