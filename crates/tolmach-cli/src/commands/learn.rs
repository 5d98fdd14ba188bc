//! `tolmach learn`.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use clap::Args;
use serde_json::json;
use tolmach::Journal;
use tolmach::io::Thousands;

use crate::Context;
use crate::corpus::CorpusArgs;
use crate::model::ModelArgs;
use crate::report::ReportArgs;
use crate::save::check_output;

#[derive(Args)]
#[command(after_help = "\
The model must have been trained with --updatable. Later pairs count for more.

Example:
  tolmach learn -m fr-en.tolmach corrections.tmx -o fr-en.tolmach")]
pub(crate) struct Learn {
    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    corpus: CorpusArgs,

    /// Forget these pairs instead, which were learned earlier
    #[arg(long)]
    forget: bool,

    /// Where to save the model, which may be where it came from
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,

    #[command(flatten)]
    report: ReportArgs,
}

impl Learn {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        check_output(&self.output, &self.corpus.files)?;
        let (monitor, journal_path) = (context.console.monitor(), Journal::path_of(&self.output));
        // A journal that stayed beside the saved model would be replayed over these changes.
        let has_journal =
            journal_path.exists() && journal_path == Journal::path_of(&self.model.model);
        let mut journal = has_journal.then(|| Journal::open(&self.output, &monitor)).transpose()?;
        let translator = match &journal {
            Some(journal) => Arc::clone(journal.translator()),
            None => self.model.open(context)?.into(),
        };
        let corpus = self.corpus.or_languages(translator.languages()).read(context)?;
        let (verb, count) = match self.forget {
            true => ("Forgot", translator.forget_all(&corpus)?),
            false => ("Learned", translator.learn_all(&corpus, &monitor)?),
        };
        context.console.stage("Saving", 0);
        journal.as_mut().map_or_else(|| translator.save(&self.output), Journal::fold)?;
        context.console.finish();

        let (given, total) = (corpus.len(), translator.learned_count());
        let figures = json!({ verb.to_lowercase(): count, "given": given, "total": total });
        let [count, given, total] = [count, given, total].map(Thousands);
        self.report.print(
            &figures,
            [format!("{verb} {count} of {given} pairs; the model now has {total}")],
        )
    }
}
