//! The model that a command reads, the one that it saves, and `tolmach lm convert`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use tolmach::io::{Thousands, extension};
use tolmach::lm::NgramModel;

use crate::model::ArpaArgs;
use crate::save::{check_output, print_arpa};
use crate::{Context, UsageError};

#[derive(Args)]
pub(super) struct ModelArgs {
    /// An ARPA file, a binary KenLM model, or a model from `tolmach lm train`
    #[arg(short, long, value_name = "FILE")]
    model: PathBuf,

    #[command(flatten)]
    arpa: ArpaArgs,
}

impl ModelArgs {
    pub(super) fn open(&self, context: &Context) -> Result<NgramModel> {
        let model = self.arpa.open(&self.model, context)?;
        context.console.finish();
        Ok(model)
    }
}

#[derive(Args)]
pub(super) struct OutputArgs {
    /// Where to save the model: as ARPA if the name ends in .arpa, with or without .gz, .xz or .zst;
    /// or else in a format that opens at once. `-` prints ARPA
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl OutputArgs {
    pub(super) fn is_printed(&self) -> bool {
        self.output == Path::new("-")
    }

    pub(super) fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        let name = self.output.display().to_string();
        ensure!(
            name.parse::<u8>().is_err(),
            UsageError(format!(
                "-o names the file to save; the order is `--order {name}`\n  \
                 For a file of that name, give `-o ./{name}`."
            ))
        );
        if self.is_printed() { Ok(()) } else { check_output(&self.output, inputs) }
    }

    pub(super) fn save(&self, model: &NgramModel, context: &Context) -> Result<()> {
        let name = self.output.display().to_string();
        if self.is_printed() {
            return print_arpa(model, context);
        }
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
#[command(after_help = "Example:\n  tolmach lm convert -m en.trie.bin -o en.arpa.gz")]
pub(crate) struct Convert {
    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    output: OutputArgs,
}

impl Convert {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        self.output.check([&self.model.model])?;
        self.output.save(&self.model.arpa.open(&self.model.model, context)?, context)
    }
}
