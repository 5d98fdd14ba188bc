//! `tolmach compare`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::json;
use tolmach::corpus::Lines;
use tolmach::metrics::{SignificanceSettings, approximate_randomization, paired_bootstrap};

use super::score::{MetricArgs, evaluate_lines};
use crate::report::ReportArgs;
use crate::{Context, UsageError};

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
    metrics: MetricArgs,

    /// Random trials of each test
    #[arg(long, value_name = "N", default_value_t = SignificanceSettings::default().trials)]
    trials: usize,

    /// The same seed gives the same result
    #[arg(long, value_name = "N", default_value_t = SignificanceSettings::default().seed)]
    seed: u64,

    #[command(flatten)]
    report: ReportArgs,
}

impl Compare {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let mut settings = SignificanceSettings::default();
        (settings.trials, settings.seed) = (self.trials, self.seed);
        settings.check().map_err(UsageError::of)?;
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
        for metric in self.metrics.chosen() {
            let (base, mut rows) = (evaluate_lines(&*metric, &baseline, references)?, Vec::new());
            let heading = metric.name().to_uppercase();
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
            text.push(format!("{}|trials:{}|seed:{}", base.signature, self.trials, self.seed));
            figures[metric.name()] = json!({
                "signature": base.signature,
                "baseline": { "file": names[0], "score": base.score },
                "systems": rows,
            });
        }
        self.report.print(&figures, text)
    }
}
