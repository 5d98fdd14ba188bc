//! KenLM's `lmplz`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use tolmach::core::{Text, split_blanks};
use tolmach::corpus::{BlankTokenizer, Lines};
use tolmach::lm::{NgramModel, NgramSettings};

use super::lacks;
use crate::save::{check_output, print_arpa};
use crate::{Context, UsageError};

const NO_EFFECT: &str = "Accepted, with no effect";

#[derive(Args)]
#[command(rename_all = "snake_case", args_override_self = true, infer_long_args = true)]
pub(crate) struct Lmplz {
    /// Words in the longest n-gram
    #[arg(short, long, value_name = "N")]
    order: usize,

    /// For each order, drop n-grams seen at most this often; the last count serves for the rest
    #[arg(long, value_name = "COUNT", num_args = 1..)]
    prune: Vec<u32>,

    /// Tokenised text, one sentence a line
    #[arg(long, value_name = "FILE", default_value = "-")]
    text: PathBuf,

    /// Where to save the model [default: standard output]
    #[arg(long, value_name = "FILE")]
    arpa: Option<PathBuf>,

    /// Leave out <s>, </s> and <unk>, which are otherwise ordinary words
    #[arg(long)]
    skip_symbols: bool,

    /// Always on, with the discounts 0.5 1 1.5
    #[arg(long, value_name = "X", num_args = 0..=3)]
    discount_fallback: Vec<f32>,

    /// Always 1
    #[arg(long, value_name = "1", num_args = 0..=1)]
    interpolate_unigrams: Option<String>,

    #[command(flatten)]
    _resources: Resources,
}

/// Tolmach counts in memory, and has no use for these.
#[derive(Args)]
#[command(rename_all = "snake_case", next_help_heading = NO_EFFECT)]
struct Resources {
    #[arg(short = 'S', long)]
    memory: Option<String>,
    #[arg(short = 'T', long)]
    temp_prefix: Option<String>,
    #[arg(long)]
    minimum_block: Option<String>,
    #[arg(long)]
    sort_block: Option<String>,
    #[arg(long)]
    block_count: Option<String>,
    #[arg(long)]
    vocab_estimate: Option<String>,
    #[arg(long)]
    verbose_header: bool,
}

impl Lmplz {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        ensure!(
            matches!(self.discount_fallback[..], [] | [0.5, 1.0, 1.5]),
            lacks("lmplz", "--discount_fallback` with other values than `0.5 1 1.5")
        );
        ensure!(
            matches!(self.interpolate_unigrams.as_deref(), None | Some("1" | "true")),
            lacks("lmplz", "--interpolate_unigrams 0")
        );
        let mut settings = NgramSettings::of_order(self.order);
        settings.prune = self.prune;
        settings.check().map_err(UsageError::of)?;
        self.arpa.iter().try_for_each(|path| check_output(path, [&self.text]))?;
        let lines = Lines::read(context.input.open(&self.text)?)?;
        let text = match self.skip_symbols {
            true => Text::from_tokenized(lines.iter().map(without_symbols)),
            false => lines.tokenize(&BlankTokenizer),
        };
        let model = NgramModel::train(&text, &settings, &context.console.monitor())?;
        match self.arpa {
            Some(path) => Ok(model.save_arpa(path)?),
            None => print_arpa(&model, context),
        }
    }
}

fn without_symbols(line: &str) -> String {
    let words = split_blanks(line).filter(|word| !["<s>", "</s>", "<unk>"].contains(word));
    Vec::from_iter(words).join(" ")
}
