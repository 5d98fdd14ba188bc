//! `tolmach convert`.

use anyhow::Result;
use clap::Args;
use tolmach::io::Thousands;

use crate::Context;
use crate::corpus::{CorpusArgs, OutputArgs};

#[derive(Args)]
#[command(after_help = "\
Examples:
  tolmach convert memory.tmx -o corpus.en corpus.fr
  tolmach convert corpus.en corpus.fr --source-lang en --target-lang fr -o memory.tmx")]
pub(crate) struct Convert {
    #[command(flatten)]
    corpus: CorpusArgs,

    #[command(flatten)]
    output: OutputArgs,
}

impl Convert {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        self.output.check(&self.corpus.files)?;
        let (corpus, languages) = self.corpus.read_with_languages(context)?;
        context.console.finish();
        self.output.write(&corpus, &languages)?;
        context.console.note(&format!("Wrote {} pairs", Thousands(corpus.len())));
        Ok(())
    }
}
