//! `tolmach translate`.

mod moses_flags;
mod output;
mod query;

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use rayon::prelude::*;

use crate::Context;
use crate::model::{ModelArgs, SearchArgs};
pub(crate) use moses_flags::respell;
use output::OutputArgs;
use query::QueryArgs;

const AFTER_HELP: &str = "\
Example:
  tolmach translate -m fr-en.tolmach < text.fr > text.en

Moses's flags work too: -f, -i, -dl, -s, -cube-pruning-pop-limit, -n-best-list FILE N [distinct],
-drop-unknown, -mbr and -threads.";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Translate {
    #[command(flatten)]
    model: ModelArgs,

    /// Raw text, or tokenised if the model was trained with --tokenized or comes from Moses
    #[arg(default_value = "-")]
    text: PathBuf,

    #[command(flatten)]
    query: QueryArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    search: SearchArgs,
}

impl Translate {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let inputs = [&self.model.model, &self.text].into_iter().chain(&self.query.glossary);
        let mut printer = self.output.printer(inputs)?;
        let mut translator = self.model.open(context)?;
        self.search.apply(&mut translator)?;
        let glossary = self.query.read_glossary(&translator, context)?;

        let monitor = context.console.counter("lines translated");
        let (mut reader, mut done) = (context.input.open(&self.text)?, 0);
        while let batch @ [_, ..] = &reader.next_batch()?[..] {
            let translate = |(index, line): (usize, &String)| {
                let query = self.query.of(line, glossary.as_ref());
                let reply = self.output.reply(&translator, done + index, query)?;
                monitor.advance(1)?;
                Ok(reply)
            };
            let lines = batch.par_iter().enumerate().with_max_len(1);
            printer.print(lines.map(translate).collect::<Result<_>>()?)?;
            done += batch.len();
        }
        printer.finish()
    }
}
