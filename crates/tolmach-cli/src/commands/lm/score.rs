//! `tolmach lm score`.

use std::f64::consts::LN_10;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::json;
use tolmach::core::split_blanks;
use tolmach::io::Thousands;
use tolmach::lm::Perplexity;

use super::files::ModelArgs;
use crate::Context;
use crate::report::{ReportArgs, print_lines};

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach lm score -m en.arpa < test.en")]
pub(crate) struct Score {
    #[command(flatten)]
    model: ModelArgs,

    /// Tokenised text, one sentence a line
    #[arg(default_value = "-")]
    text: PathBuf,

    /// Print each line's base-10 log probability instead of the totals
    #[arg(long, conflicts_with = "json")]
    sentences: bool,

    #[command(flatten)]
    report: ReportArgs,
}

impl Score {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let model = self.model.open(context)?;
        let (mut reader, mut totals) = (context.input.open(&self.text)?, Perplexity::default());
        while let batch @ [_, ..] = &reader.next_batch()?[..] {
            let scores: Vec<f64> =
                batch.iter().map(|line| totals.add(&model, split_blanks(line))).collect();
            if self.sentences {
                print_lines(scores.iter().map(|score| format!("{:.6}", score / LN_10)))?;
            }
        }
        if self.sentences {
            return Ok(());
        }
        ensure!(totals.tokens > 0, "{} has no lines to score", reader.name());
        let (all, known) = (totals.of_all_words(), totals.of_known_words());
        let figures = json!({
            "perplexity": all,
            "perplexity_without_unknown": known,
            "log10_probability": totals.log_probability / LN_10,
            "tokens": totals.tokens,
            "unknown": totals.unknown,
        });
        let (unknown, tokens) = (Thousands(totals.unknown), Thousands(totals.tokens));
        let text = format!(
            "Perplexity = {all:.3}, or {known:.3} without the {unknown} unknown of {tokens} tokens"
        );
        self.report.print(&figures, [text])
    }
}
