//! `tolmach phrases`.

mod entropy;
mod estimate;
mod interpolate;
mod lexicon;
mod lookup;
mod model;

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Subcommand;
use tolmach::core::{Vocabulary, WordId, composed, split_blanks};
use tolmach::io::{self, ModelFault};
use tolmach::phrase::{MosesReader, Table};
use tolmach::{Error, Translator};

use crate::Context;
use crate::model::is_ini;
pub(super) use model::PhraseModelArgs;

#[derive(Subcommand)]
pub(crate) enum Phrases {
    /// Write the phrase and reordering tables of a tokenised, word-aligned corpus, as Moses does
    Extract(estimate::Extract),
    /// Learn a phrase table by EM under a generative model
    Em(estimate::Em),
    /// Measure how peaked the translations of the commonest phrases are
    Entropy(entropy::Entropy),
    /// List a phrase's translations
    Lookup(lookup::Lookup),
    /// Write the word translation tables that Moses and Marian's shortlists read
    Lexicon(lexicon::Lexicon),
    /// Mix two phrase tables
    Interpolate(interpolate::Interpolate),
}

impl Phrases {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Extract(command) => command.run(context),
            Self::Em(command) => command.run(context),
            Self::Entropy(command) => command.run(context),
            Self::Lexicon(command) => command.run(context),
            Self::Lookup(command) => command.run(context),
            Self::Interpolate(command) => command.run(context),
        }
    }
}

/// The table of a model, of a moses.ini, of a folder from `extract`, or of a text file.
fn open_table(path: &Path, context: &Context) -> Result<Table> {
    context.console.stage("Reading the table", 0);
    let (settings, monitor) = (context.input.settings(), context.console.monitor());
    let path = &table_file(path);
    let translator = match path.is_file().then(|| Translator::open(path)) {
        None | Some(Err(Error::Io(io::Error::Model { fault: ModelFault::NotAModel, .. }))) => {
            if !is_ini(path, context) {
                return Ok(MosesReader::with_any_width(context.input.open(path)?, &monitor)?
                    .finish(usize::MAX)?);
            }
            Translator::import_moses_with(path, &settings, &Default::default(), &monitor)?
        }
        Some(opened) => opened?,
    };
    translator.verify()?;
    Ok(Table::clone(translator.table()))
}

fn table_file(path: &Path) -> PathBuf {
    let within = ["phrase-table", "phrase-table.gz"].map(|name| path.join(name));
    within.into_iter().find(|inner| inner.is_file()).unwrap_or_else(|| path.to_owned())
}

pub(super) fn ids(phrase: &str, vocabulary: &Vocabulary) -> Vec<WordId> {
    split_blanks(&composed(phrase)).map(|word| vocabulary.id_or_unknown(word)).collect()
}
