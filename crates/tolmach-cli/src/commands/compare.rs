//! `tolmach compare`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::{Value, json};
use tolmach::core::Metric;
use tolmach::metrics::{Comparison, Contrast, NamedText, Verdict};

use crate::metric::{MetricArgs, TrialArgs};
use crate::report::{ReportArgs, print_text};
use crate::save::{check_output, save_text};
use crate::{Context, UsageError};

#[derive(Args)]
#[command(after_help = "\
Examples:
  tolmach compare old.en new.en --ref reference.en
  tolmach compare old.en new.en --ref reference.en --source text.fr --html report.html")]
pub(crate) struct Compare {
    /// The translations to compare with, one a line
    baseline: PathBuf,

    /// Other translations of the same sentences
    #[arg(value_name = "SYSTEM", required = true)]
    systems: Vec<PathBuf>,

    /// One or more files of references
    #[arg(long = "ref", value_name = "REF", required = true, num_args = 1..)]
    references: Vec<PathBuf>,

    /// Make a web page of the scores and the sentences; with no FILE, print it instead of the table
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    #[arg(conflicts_with = "json")]
    html: Option<PathBuf>,

    /// The sentences that were translated, for the page to show
    #[arg(long, value_name = "FILE", requires = "html")]
    source: Option<PathBuf>,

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
        let metrics: Vec<&dyn Metric> = metrics.iter().map(Box::as_ref).collect();
        let paths = [&self.systems, &self.references, self.source.as_slice()].concat();
        let page_file = self.html.as_deref().filter(|&path| path != Path::new("-"));
        if let Some(path) = page_file {
            check_output(path, paths.iter().chain([&self.baseline]))?;
            check_is_page(path)?;
        }
        let (baseline, others) = context.input.read_with_references(&self.baseline, &paths)?;
        let mut texts = (paths.iter().zip(&others))
            .map(|(path, lines)| NamedText::new(name(path), lines.iter()));
        let [systems, references] = [&self.systems, &self.references]
            .map(|paths| Vec::from_iter(texts.by_ref().take(paths.len())));
        let baseline = NamedText::new(name(&self.baseline), baseline.iter());
        let comparison = Comparison::new(baseline, systems, references, &metrics, &settings)?;
        let comparison = texts.try_fold(comparison, Comparison::with_source)?;

        if let Some(path) = page_file {
            save_text(&comparison.to_html(), path)?;
        } else if self.html.is_some() {
            return print_text([comparison.to_html()]);
        }
        let figures = (metrics.iter().zip(comparison.verdicts()))
            .map(|(metric, verdict)| (metric.name(), self.figures(verdict)));
        self.report.print(&figures.collect(), comparison.to_string().lines().map(String::from))
    }

    fn figures(&self, verdict: &Verdict) -> Value {
        let row = |(path, contrast): (&PathBuf, &Contrast)| {
            json!({
                "file": name(path),
                "score": contrast.evaluation.score,
                "difference": contrast.difference,
                "interval": contrast.bootstrap.interval,
                "p_value": contrast.p_value,
                "bootstrap_p_value": contrast.bootstrap.p_value,
            })
        };
        json!({
            "signature": verdict.baseline.signature,
            "baseline": { "file": name(&self.baseline), "score": verdict.baseline.score },
            "systems": Value::from_iter(self.systems.iter().zip(&verdict.systems).map(row)),
        })
    }
}

fn name(path: &Path) -> String {
    path.display().to_string()
}

/// A bare `--html` before the systems would take the first of them for its FILE.
fn check_is_page(path: &Path) -> Result<()> {
    let is_page = (path.extension())
        .is_some_and(|end| end.eq_ignore_ascii_case("html") || end.eq_ignore_ascii_case("htm"));
    let has_content = path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    ensure!(
        is_page || !has_content,
        UsageError(format!(
            "--html would replace {}, whose name does not end in .html; choose another name, \
             or put --html last to print the page",
            path.display()
        ))
    );
    Ok(())
}
