//! `tolmach lm train`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use tolmach::corpus::{BlankTokenizer, Lines};
use tolmach::lm::{NgramModel, NgramSettings};

use super::files::OutputArgs;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach lm train text.en --order 5 --prune 0,0,1 -o en.arpa")]
pub(crate) struct Train {
    /// Tokenised text, one sentence a line
    text: PathBuf,

    #[command(flatten)]
    output: OutputArgs,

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
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let mut settings = NgramSettings::of_order(self.order);
        (settings.prune, settings.max_order) = (self.prune, self.max_order);
        settings.check().map_err(UsageError::of)?;
        self.output.check([&self.text])?;
        context.console.stage("Reading the text", 0);
        let text = Lines::read(context.input.open(&self.text)?)?.tokenize(&BlankTokenizer);
        self.output.save(&NgramModel::train(&text, &settings, &context.console.monitor())?, context)
    }
}
