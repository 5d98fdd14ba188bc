//! `tolmach phrases extract`.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context as _, Result};
use clap::{Args, Subcommand};
use tolmach::corpus::BlankTokenizer;
use tolmach::io::{OutputFile, Thousands};
use tolmach::phrase::{ExtractionSettings, Table};
use tolmach::reorder::OrientationCounts;

use crate::input::{CorpusArgs, LinkArgs, check_output};
use crate::{Context, UsageError};

#[derive(Subcommand)]
pub(crate) enum Phrases {
    /// Write the phrase and reordering tables of a tokenised, word-aligned corpus, as Moses does
    Extract(Extract),
}

impl Phrases {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Extract(command) => command.run(context),
        }
    }
}

#[derive(Args)]
#[command(
    after_help = "Example:\n  tolmach phrases extract corpus.fr corpus.en --alignment corpus.links -o tables"
)]
#[command(mut_arg("alignment", |alignment| alignment.required(true)))]
pub(crate) struct Extract {
    #[command(flatten)]
    corpus: CorpusArgs,

    #[command(flatten)]
    links: LinkArgs,

    /// The folder for `phrase-table` and `reordering-table`
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// Most words on either side of a phrase pair
    #[arg(long, value_name = "N", default_value_t = ExtractionSettings::default().max_length)]
    max_length: usize,

    /// Compress the tables, and add .gz to their names
    #[arg(long)]
    gzip: bool,
}

impl Extract {
    fn run(self, context: &Context) -> Result<()> {
        let mut settings = ExtractionSettings::default();
        (settings.max_length, settings.keep_counts) = (self.max_length, true);
        settings.check().map_err(UsageError::of)?;
        let bitext = self.corpus.read(context)?.tokenize(&BlankTokenizer);
        let alignments = self.links.read(context, &bitext)?;
        let folder = self.output.display();
        fs::create_dir_all(&self.output)
            .with_context(|| format!("cannot create the folder {folder}"))?;
        let extension = if self.gzip { "gz" } else { "" };
        let paths = ["phrase-table", "reordering-table"]
            .map(|name| self.output.join(name).with_extension(extension));
        for path in &paths {
            check_output(path, self.corpus.files.iter().chain(&self.links.alignment))?;
        }

        let table = Table::extract(
            &bitext,
            &alignments,
            &[&OrientationCounts],
            &settings,
            &context.console.monitor(),
        )?;
        context.console.stage("Writing the tables", 0);
        let (mut phrases, mut reordering) =
            (OutputFile::create_text(&paths[0])?, OutputFile::create_text(&paths[1])?);
        table.write_moses_phrases(&mut phrases)?;
        table.write_moses_scores(OrientationCounts::NAME, &mut reordering)?;
        // Only once both are written, so that a full disk cannot leave an old table beside a new.
        phrases.commit()?;
        reordering.commit()?;
        context.console.note(&format!("Saved {} phrase pairs in {folder}", Thousands(table.len())));
        Ok(())
    }
}
