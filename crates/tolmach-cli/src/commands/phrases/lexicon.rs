//! `tolmach phrases lexicon`.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context as _, Result};
use clap::Args;
use tolmach::align::{AlignerSettings, lexical_tables};
use tolmach::corpus::BlankTokenizer;

use crate::Context;
use crate::corpus::CorpusArgs;
use crate::input::LinkArgs;
use crate::save::{check_output, save_text};

/// Moses's names for the two tables, and Marian's.
const NAMES: [[&str; 2]; 2] = [["lex.f2e", "lex.e2f"], ["lex.s2t", "lex.t2s"]];

#[derive(Args)]
#[command(after_help = "\
lex.f2e and lex.s2t have `target source p(target | source)`; lex.e2f and lex.t2s have the reverse.

Example:
  tolmach phrases lexicon corpus.fr corpus.en -o model")]
pub(crate) struct Lexicon {
    #[command(flatten)]
    corpus: CorpusArgs,

    #[command(flatten)]
    links: LinkArgs,

    /// The folder for the tables
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

impl Lexicon {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let folder = self.output.display();
        fs::create_dir_all(&self.output)
            .with_context(|| format!("cannot create the folder {folder}"))?;
        for name in NAMES.as_flattened() {
            check_output(
                &self.output.join(name),
                self.corpus.files.iter().chain(&self.links.alignment),
            )?;
        }
        let bitext = self.corpus.read(context)?.tokenize(&BlankTokenizer);
        let links = self.links.read_or_align(context, &bitext, &AlignerSettings::unrefined())?;
        for (side, lines) in lexical_tables(&bitext, &links).iter().enumerate() {
            let text = String::from_iter(lines.iter().flat_map(|line| [line, "\n"]));
            NAMES.iter().try_for_each(|names| save_text(&text, &self.output.join(names[side])))?;
        }
        context.console.note(&format!("Saved {} in {folder}", NAMES.as_flattened().join(", ")));
        Ok(())
    }
}
