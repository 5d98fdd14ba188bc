//! `tolmach aer`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::json;
use tolmach::core::GoldAlignment;
use tolmach::io::Thousands;
use tolmach::metrics::LinkScores;

use crate::Context;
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

    #[command(flatten)]
    report: ReportArgs,
}

impl Aer {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let (gold_name, links_name) = (self.gold.display(), self.links.display());
        let read = |path| -> Result<Vec<GoldAlignment>> {
            Ok(context
                .input
                .open_links(path)?
                .map(|record| Ok(record?.links))
                .collect::<Result<_, tolmach::io::Error>>()?)
        };
        let (mut gold, links) = (read(&self.gold)?, read(&self.links)?);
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
        let score = |transpose: bool| -> LinkScores {
            let oriented = |links: &GoldAlignment| {
                if transpose { links.possible().transposed() } else { links.possible().clone() }
            };
            links[self.skip..]
                .iter()
                .zip(&gold)
                .map(|(links, gold)| LinkScores::new(&oriented(links), gold))
                .sum()
        };
        let scores = score(self.transpose);
        let [aer, precision, recall] =
            [scores.error_rate(), scores.precision(), scores.recall()].map(|share| 100.0 * share);
        if !self.transpose && score(true).error_rate() < scores.error_rate() / 2.0 {
            context
                .console
                .warn("the links agree far better with their sides exchanged; try --transpose");
        }
        self.report.print(
            &json!({ "aer": aer, "precision": precision, "recall": recall, "pairs": gold.len() }),
            [format!("AER = {aer:.2}  precision = {precision:.2}  recall = {recall:.2}")],
        )
    }
}
