//! `tolmach lm train` and `tolmach lm score`.

use std::f64::consts::LN_10;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, Subcommand};
use serde_json::json;
use tolmach::core::split_blanks;
use tolmach::corpus::{BlankTokenizer, Lines};
use tolmach::io::{Thousands, extension};
use tolmach::lm::{ArpaSettings, NgramModel, NgramSettings, Perplexity};

use crate::report::{ReportArgs, print_lines};
use crate::save::check_output;
use crate::{Context, UsageError};

#[derive(Subcommand)]
pub(crate) enum Lm {
    /// Estimate an interpolated modified Kneser-Ney model
    Train(Train),
    /// Measure a model's perplexity on a text
    Score(Score),
}

impl Lm {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Train(command) => command.run(context),
            Self::Score(command) => command.run(context),
        }
    }
}

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach lm train text.en --order 5 --prune 0,0,1 -o en.arpa")]
pub(crate) struct Train {
    /// Tokenised text, one sentence a line
    text: PathBuf,

    /// Where to save the model: as ARPA if the name ends in .arpa, with or without .gz, .xz or .zst;
    /// or else in a format that opens at once
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Words in the longest n-gram
    #[arg(long, value_name = "N", default_value_t = NgramSettings::default().order)]
    order: usize,

    /// For each order, drop n-grams seen at most this often; the last count serves for the rest
    #[arg(long, value_name = "COUNTS", num_args = 1.., value_delimiter = ',')]
    prune: Vec<u32>,

    /// Highest order to accept
    #[arg(long, value_name = "N", default_value_t = NgramSettings::default().max_order)]
    max_order: usize,
}

impl Train {
    fn run(self, context: &Context) -> Result<()> {
        let mut settings = NgramSettings::of_order(self.order);
        (settings.prune, settings.max_order) = (self.prune, self.max_order);
        settings.check().map_err(UsageError::of)?;
        let name = self.output.display().to_string();
        ensure!(
            name.parse::<u8>().is_err(),
            UsageError(format!(
                "-o names the file to save; the order is `--order {name}`\n  \
                 For a file of that name, give `-o ./{name}`."
            ))
        );
        check_output(&self.output, [&self.text])?;
        context.console.stage("Reading the text", 0);
        let text = Lines::read(context.input.open(&self.text)?)?.tokenize(&BlankTokenizer);
        let model = NgramModel::train(&text, &settings, &context.console.monitor())?;
        context.console.stage("Saving", 0);
        if extension(&name).is_some_and(|ending| ending == "arpa") {
            model.save_arpa(&self.output)?;
        } else {
            model.save(&self.output)?;
        }
        let counts: Vec<String> =
            model.ngram_counts().into_iter().map(|count| Thousands(count).to_string()).collect();
        context.console.note(&format!("Saved {name}: {} n-grams", counts.join(" / ")));
        Ok(())
    }
}

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach lm score -m en.arpa < test.en")]
pub(crate) struct Score {
    /// An ARPA file, or a model from `tolmach lm train`
    #[arg(short, long, value_name = "FILE")]
    model: PathBuf,

    /// Tokenised text, one sentence a line
    #[arg(default_value = "-")]
    text: PathBuf,

    /// Print each line's base-10 log probability instead of the totals
    #[arg(long, conflicts_with = "json")]
    sentences: bool,

    /// Highest order to accept
    #[arg(long, value_name = "N", default_value_t = ArpaSettings::default().max_order)]
    max_order: usize,

    #[command(flatten)]
    report: ReportArgs,
}

impl Score {
    fn run(self, context: &Context) -> Result<()> {
        let mut arpa = ArpaSettings::default();
        arpa.max_order = self.max_order;
        let model = NgramModel::open_with(
            &self.model,
            &context.input.settings(),
            &arpa,
            &context.console.monitor(),
        )?;
        context.console.finish();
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
