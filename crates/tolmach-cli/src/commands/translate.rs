//! `tolmach translate`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use tolmach::Translator;

use crate::report::print_lines;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach translate -m fr-en.tolmach < text.fr > text.en")]
pub(crate) struct Translate {
    /// A model from `tolmach train`
    #[arg(short, long)]
    model: PathBuf,

    /// Raw text, or tokenised if the model was trained with --tokenized
    #[arg(default_value = "-")]
    text: PathBuf,

    /// Hypotheses to score for each number of translated words; fewer is faster [default: the model's]
    #[arg(long, value_name = "N")]
    pop_limit: Option<usize>,

    /// The widest jump between phrases; 0 translates in order [default: the model's]
    #[arg(long, value_name = "N")]
    distortion_limit: Option<usize>,
}

impl Translate {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let mut translator = Translator::open(&self.model)?;
        let mut search = translator.search_settings().clone();
        search.pop_limit = self.pop_limit.unwrap_or(search.pop_limit);
        search.distortion_limit = self.distortion_limit.unwrap_or(search.distortion_limit);
        translator.set_search_settings(&search).map_err(UsageError::of)?;

        let monitor = context.console.counter("lines translated");
        let mut reader = context.input.open(&self.text)?;
        while let batch @ [_, ..] = &reader.next_batch()?[..] {
            print_lines(translator.translate_all(batch, &monitor)?)?;
        }
        Ok(())
    }
}
