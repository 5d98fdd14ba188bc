//! `tolmach import` and `tolmach export`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use tolmach::io::Thousands;

use crate::Context;
use crate::model::{ArpaArgs, ModelArgs};
use crate::save::check_output;

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach import model/moses.ini -o fr-en.tolmach")]
pub(crate) struct Import {
    /// A single-factor phrase-based model, with text tables and ARPA language models
    #[arg(value_name = "moses.ini")]
    ini: PathBuf,

    /// Where to save the model
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,

    #[command(flatten)]
    arpa: ArpaArgs,
}

impl Import {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        check_output(&self.output, [&self.ini])?;
        let translator = self.arpa.import(&self.ini, context)?;
        context.console.stage("Saving", 0);
        translator.save(&self.output)?;
        let pairs = Thousands(translator.table().len());
        context.console.note(&format!("Saved {}: {pairs} phrase pairs", self.output.display()));
        Ok(())
    }
}

#[derive(Args)]
#[command(
    after_help = "Example:\n  tolmach export -m fr-en.tolmach -o model && moses -f model/moses.ini"
)]
pub(crate) struct Export {
    #[command(flatten)]
    model: ModelArgs,

    /// The folder for moses.ini, the tables and the language models
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

impl Export {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let ini = self.output.join("moses.ini");
        if ini.exists() {
            check_output(&ini, [&self.model.model])?;
        }
        self.model.open(context)?.export_moses(&self.output, &context.console.monitor())?;
        context.console.note(&format!("Saved {}", ini.display()));
        Ok(())
    }
}
