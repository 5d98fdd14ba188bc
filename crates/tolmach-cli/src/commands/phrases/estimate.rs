//! `tolmach phrases extract` and `tolmach phrases em`.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context as _, Result};
use clap::Args;
use serde_json::json;
use tolmach::corpus::BlankTokenizer;
use tolmach::io::{OutputFile, Thousands};
use tolmach::phrase::{
    EmReport, EmSettings, ExtractionSettings, PhraseModel, PhraseModelSettings, Table,
};
use tolmach::reorder::OrientationCounts;

use super::PhraseModelArgs;
use crate::corpus::CorpusArgs;
use crate::input::LinkArgs;
use crate::report::ReportArgs;
use crate::save::check_output;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(
    after_help = "Example:\n  tolmach phrases extract corpus.fr corpus.en --alignment corpus.links -o tables"
)]
#[command(mut_arg("alignment", |alignment| alignment.required(true)))]
pub(crate) struct Extract {
    /// Most words on either side of a phrase pair
    #[arg(long, value_name = "N", default_value_t = ExtractionSettings::default().max_length)]
    max_length: usize,

    #[command(flatten)]
    tables: TableArgs,
}

impl Extract {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        self.tables.write(self.max_length, PhraseModelSettings::default(), context).map(drop)
    }
}

#[derive(Args)]
#[command(after_help = "\
With no links, the corpus is aligned.

Example:
  tolmach phrases em corpus.fr corpus.en --alignment corpus.links -o tables")]
pub(crate) struct Em {
    /// Most words on either side of a phrase pair
    #[arg(long, value_name = "N", default_value_t = 3)]
    max_length: usize,

    /// Iterations of EM
    #[arg(long, value_name = "N", default_value_t = EmSettings::default().iterations)]
    iterations: usize,

    /// The most steps to try in segmenting one sentence pair
    #[arg(long, value_name = "N", default_value_t = EmSettings::default().max_work)]
    max_work: u16,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    tables: TableArgs,
}

impl Em {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let mut model = PhraseModelSettings::default();
        (model.kind, model.em.iterations, model.em.max_work) =
            (PhraseModel::Em, self.iterations, self.max_work);
        let Some(report) = self.tables.write(self.max_length, model, context)? else {
            return Ok(());
        };
        context.console.finish();
        let heading = "Iteration  ln P(source | target)  ln P(target | source)".to_owned();
        let rows =
            (1..).zip(&report.log_likelihoods).map(|(number, [backward, forward]): (usize, _)| {
                format!("{number:9} {backward:22.1} {forward:22.1}")
            });
        self.report.print(&json!(report), [heading].into_iter().chain(rows))
    }
}

#[derive(Args)]
struct TableArgs {
    #[command(flatten)]
    corpus: CorpusArgs,

    #[command(flatten)]
    links: LinkArgs,

    /// The folder for `phrase-table` and `reordering-table`
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// Compress the tables, and add .gz to their names
    #[arg(long)]
    gzip: bool,

    #[command(flatten)]
    model: PhraseModelArgs,
}

impl TableArgs {
    fn write(
        &self,
        max_length: usize,
        mut model: PhraseModelSettings,
        context: &Context,
    ) -> Result<Option<EmReport>> {
        let mut settings = ExtractionSettings::default();
        (settings.max_length, settings.keep_counts) = (max_length, true);
        settings.check().map_err(UsageError::of)?;
        self.model.apply(&mut model)?;
        let bitext = self.corpus.read(context)?.tokenize(&BlankTokenizer);
        let links = self.links.read_or_align(
            context,
            &bitext,
            &tolmach::Recipe::Moses.settings().aligner,
        )?;
        let folder = self.output.display();
        fs::create_dir_all(&self.output)
            .with_context(|| format!("cannot create the folder {folder}"))?;
        let extension = if self.gzip { "gz" } else { "" };
        let paths = ["phrase-table", "reordering-table"]
            .map(|name| self.output.join(name).with_extension(extension));
        for path in &paths {
            check_output(path, self.corpus.files.iter().chain(&self.links.alignment))?;
        }

        let monitor = context.console.monitor();
        let (table, report) =
            Table::estimate(&bitext, &links, &[&OrientationCounts], &settings, &model, &monitor)?;
        context.console.stage("Writing the tables", 0);
        let (mut phrases, mut reordering) =
            (OutputFile::create_text(&paths[0])?, OutputFile::create_text(&paths[1])?);
        table.write_moses(&mut phrases, &mut [(OrientationCounts::NAME, &mut reordering)])?;
        // Only once both are written, so that a full disk cannot leave an old table beside a new.
        phrases.commit()?;
        reordering.commit()?;
        context.console.note(&format!("Saved {} phrase pairs in {folder}", Thousands(table.len())));
        Ok(report)
    }
}
