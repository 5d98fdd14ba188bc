//! Arguments that name a translator.

mod search;
mod weights;

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use tolmach::io::{self, ModelFault};
use tolmach::lm::{ArpaSettings, NgramModel};
use tolmach::{Error, Journal, Translator};

use crate::Context;
pub(crate) use search::{AdhesionName, DecoderName, SearchArgs};
pub(crate) use weights::WeightArgs;

#[derive(Args)]
pub(crate) struct ModelArgs {
    /// A model from `tolmach train` or `tolmach import`, or a moses.ini
    #[arg(short, short_alias = 'f', long, value_name = "MODEL")]
    pub(crate) model: PathBuf,

    #[command(flatten)]
    arpa: ArpaArgs,
}

impl ModelArgs {
    pub(crate) fn open(&self, context: &Context) -> Result<Translator> {
        match Translator::open(&self.model) {
            Err(Error::Io(io::Error::Model { fault: ModelFault::NotAModel, .. }))
                if is_ini(&self.model, context) =>
            {
                self.arpa.import(&self.model, context)
            }
            opened => {
                let translator = opened?;
                Journal::replay(&self.model, &translator, &context.console.monitor())?;
                Ok(translator)
            }
        }
    }
}

/// Whether its name says so, or its first line that is not a comment opens a section.
pub(crate) fn is_ini(path: &Path, context: &Context) -> bool {
    let opens_a_section = || {
        let mut reader = context.input.open(path).ok()?;
        loop {
            let line = reader.next_line().ok()??.trim();
            if !line.is_empty() && !line.starts_with('#') {
                return Some(line.starts_with('['));
            }
        }
    };
    path.is_file()
        && (path.extension().is_some_and(|end| end == "ini") || opens_a_section() == Some(true))
}

#[derive(Args)]
pub(crate) struct ArpaArgs {
    /// Highest n-gram order to accept in a language model
    #[arg(long, value_name = "N", default_value_t = ArpaSettings::default().max_order)]
    max_order: usize,

    /// Read a log probability above 0 in an ARPA file as 0
    #[arg(long)]
    clamp_positive: bool,
}

impl ArpaArgs {
    fn settings(&self) -> ArpaSettings {
        let mut settings = ArpaSettings::default();
        (settings.max_order, settings.clamp_positive) = (self.max_order, self.clamp_positive);
        settings
    }

    pub(crate) fn open(&self, path: &Path, context: &Context) -> Result<NgramModel> {
        let (text, monitor) = (context.input.settings(), context.console.monitor());
        Ok(NgramModel::open_with(path, &text, &self.settings(), &monitor)?)
    }

    pub(crate) fn import(&self, ini: &Path, context: &Context) -> Result<Translator> {
        Ok(Translator::import_moses_with(
            ini,
            &context.input.settings(),
            &self.settings(),
            &context.console.monitor(),
        )?)
    }
}
