//! `tolmach aer`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::json;
use tolmach::core::GoldAlignment;
use tolmach::io::Thousands;
use tolmach::metrics::{LinkScores, confidence_interval};

use crate::Context;
use crate::metric::TrialArgs;
use crate::report::ReportArgs;

#[derive(Args)]
#[command(after_help = "\
Figures are percentages. Either file may also be in the WPT or the A3 format.

Example:
  tolmach aer test.gold corpus.links")]
pub(crate) struct Aer {
    /// Reference links, counted from 0: `3-4` is sure and `3?4` possible
    gold: PathBuf,

    /// The links to score; lines past the last reference are left out
    links: PathBuf,

    /// Lines of LINKS that come before the first reference
    #[arg(long, value_name = "N", default_value_t = 0)]
    skip: usize,

    /// GOLD has the two languages the other way round
    #[arg(long)]
    transpose: bool,

    /// Other reference links for the same pairs. A link is sure if it is in all, and possible if in any
    #[arg(long, value_name = "FILE")]
    more_gold: Vec<PathBuf>,

    /// Give each pair's error rate, precision and recall
    #[arg(long)]
    sentences: bool,

    /// Add 95% confidence intervals, by the bootstrap
    #[arg(long, conflicts_with = "sentences")]
    confidence: bool,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    trials: TrialArgs,
}

impl Aer {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let (gold_name, links_name) = (self.gold.display(), self.links.display());
        let read = |path| context.input.read_gold(path);
        let (mut gold, links) = (read(&self.gold)?, read(&self.links)?);
        for path in &self.more_gold {
            let other = read(path)?;
            let (own, first) = (Thousands(other.len()), Thousands(gold.len()));
            ensure!(
                other.len() == gold.len(),
                "{} has {own} pairs, but {gold_name} has {first}",
                path.display()
            );
            gold.iter_mut().zip(other).for_each(|(gold, other)| *gold = gold.merged(&other));
        }
        // Blank lines at the end of a file are not references.
        while self.skip.saturating_add(gold.len()) > links.len()
            && gold.pop_if(|last| last.possible().is_empty()).is_some()
        {}
        ensure!(
            gold.iter().any(|gold| !gold.possible().is_empty()),
            "{gold_name} has no reference links"
        );
        let (end, lines) = (self.skip.saturating_add(gold.len()), Thousands(links.len()));
        ensure!(
            links.len() >= end,
            "{links_name} has {lines} lines, but {gold_name} needs {}",
            Thousands(end)
        );
        if links.len() > gold.len() {
            let (first, last) = (Thousands(self.skip + 1), Thousands(end));
            context
                .console
                .note(&format!("Scoring lines {first} to {last} of the {lines} in {links_name}"));
        }
        let score = |transpose: bool| -> Vec<LinkScores> {
            let oriented = |links: &GoldAlignment| {
                if transpose { links.possible().transposed() } else { links.possible().clone() }
            };
            links[self.skip..]
                .iter()
                .zip(&gold)
                .map(|(links, gold)| LinkScores::new(&oriented(links), gold))
                .collect()
        };
        let pairs = score(self.transpose);
        let error_rate =
            |pairs: &[LinkScores]| pairs.iter().copied().sum::<LinkScores>().error_rate();
        if !self.transpose && error_rate(&score(true)) < error_rate(&pairs) / 2.0 {
            context
                .console
                .warn("the links agree far better with their sides exchanged; try --transpose");
        }
        self.print(&pairs)
    }

    fn print(&self, pairs: &[LinkScores]) -> Result<()> {
        let (statistics, settings) =
            (Vec::from_iter(pairs.iter().map(|&pair| pair.into())), self.trials.settings()?);
        let (mut figures, mut parts) = (json!({}), Vec::new());
        for (column, name) in ["AER", "precision", "recall"].into_iter().enumerate() {
            let (key, value) =
                (name.to_lowercase(), percentages(pairs.iter().copied().sum())[column]);
            figures[&key] = json!(value);
            parts.push(format!("{name} = {value:.2}"));
            if self.confidence {
                let [low, high] = confidence_interval(
                    |total| percentages(total.into())[column],
                    &statistics,
                    &settings,
                )?;
                figures["intervals"][&key] = json!([low, high]);
                parts[column] += &format!(" ({low:.2} to {high:.2})");
            }
            if self.sentences {
                figures["sentences"][&key] =
                    pairs.iter().map(|&pair| percentages(pair)[column]).collect();
            }
        }
        figures["pairs"] = json!(pairs.len());
        if self.sentences {
            let row = |&pair: &LinkScores| {
                percentages(pair).map(|value| format!("{value:.4}")).join("\t")
            };
            return self.report.print(&figures, pairs.iter().map(row));
        }
        self.report.print(&figures, [parts.join("  ")])
    }
}

fn percentages(scores: LinkScores) -> [f64; 3] {
    [scores.error_rate(), scores.precision(), scores.recall()].map(|share| 100.0 * share)
}
