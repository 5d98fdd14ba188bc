//! Arguments that name a corpus to read.

mod output;

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum};
use tolmach::ParallelCorpus;
use tolmach::corpus::{CorpusFormat, CorpusSettings, PairReader};
use tolmach::reduce::Sharding;

use crate::{Context, UsageError};
pub(crate) use output::OutputArgs;

const HEADING: &str = "A corpus in one file";

#[derive(Args, Clone)]
pub(crate) struct CorpusArgs {
    /// A source and a target file with one sentence a line; or one file of TSV, CSV, JSON Lines, TMX,
    /// XLIFF, PO or `source ||| target`
    #[arg(value_name = "CORPUS", required = true, num_args = 1..=2)]
    pub(crate) files: Vec<PathBuf>,

    #[command(flatten)]
    pub(crate) languages: LanguageArgs,

    /// Its format [default: by its name and content]
    #[arg(long, value_enum, value_name = "FORMAT", help_heading = HEADING)]
    corpus_format: Option<FormatName>,

    /// A table's two columns, by name or by number from 1
    #[arg(long, value_name = "SOURCE,TARGET", value_delimiter = ',', help_heading = HEADING)]
    columns: Vec<String>,

    /// Take translations that are marked as needing review
    #[arg(long, help_heading = HEADING)]
    keep_fuzzy: bool,

    /// Deepest nesting of XML to accept
    #[arg(long, value_name = "N", default_value_t = CorpusSettings::default().max_depth, help_heading = HEADING)]
    max_depth: usize,
}

#[derive(Args, Clone)]
pub(crate) struct LanguageArgs {
    /// The language to translate from, such as fr [default: the file's own]
    #[arg(long, value_name = "CODE", help_heading = HEADING)]
    source_lang: Option<String>,

    /// The language to translate into
    #[arg(long, value_name = "CODE", help_heading = HEADING)]
    target_lang: Option<String>,
}

impl LanguageArgs {
    pub(crate) fn both(&self) -> Languages {
        [self.source_lang.clone(), self.target_lang.clone()]
    }
}

pub(crate) type Languages = [Option<String>; 2];

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Joined,
    Tsv,
    Csv,
    Jsonl,
    Tmx,
    Xliff,
    Po,
}

impl CorpusArgs {
    /// Other files, read in the same way.
    pub(crate) fn with_files(&self, files: Vec<PathBuf>) -> Self {
        let columns = if files.len() == 1 { self.columns.clone() } else { Vec::new() };
        Self { files, columns, corpus_format: None, ..self.clone() }
    }

    /// The same, with these languages wherever no flag gives one.
    pub(crate) fn or_languages(&self, [source, target]: [Option<&str>; 2]) -> Self {
        let mut corpus = self.clone();
        let LanguageArgs { source_lang, target_lang } = &mut corpus.languages;
        *source_lang = source_lang.take().or(source.map(String::from));
        *target_lang = target_lang.take().or(target.map(String::from));
        corpus
    }

    pub(crate) fn read(&self, context: &Context) -> Result<ParallelCorpus> {
        Ok(self.read_with_languages(context)?.0)
    }

    pub(crate) fn read_with_languages(
        &self,
        context: &Context,
    ) -> Result<(ParallelCorpus, Languages)> {
        let (reader, languages) = self.open_with_languages(&Sharding::default(), context)?;
        Ok((reader.read_all()?, languages))
    }

    pub(crate) fn open_with_languages(
        &self,
        sharding: &Sharding,
        context: &Context,
    ) -> Result<(PairReader, Languages)> {
        context.console.stage("Reading the corpus", 0);
        let reader = self.open(sharding, context)?;
        let languages = reader
            .report()
            .map_or_else(|| self.languages.both(), |report| report.languages.clone());
        Ok((reader, languages))
    }

    pub(crate) fn open(&self, sharding: &Sharding, context: &Context) -> Result<PairReader> {
        let reader = match &self.files[..] {
            [both] => {
                PairReader::one_file_within(context.input.open(both)?, &self.settings()?, sharding)?
            }
            [_, _] if self.corpus_format.is_some() || !self.columns.is_empty() => {
                bail!(UsageError::of("--corpus-format and --columns are for a corpus in one file"))
            }
            [source, target] => PairReader::open(source, target, &context.input.settings())?,
            _ => bail!(UsageError::of("a corpus is one file or two")),
        };
        if let Some(report) = reader.report() {
            context.console.note(&format!("{}: {}", self.files[0].display(), report.summary()));
        }
        Ok(reader)
    }

    fn settings(&self) -> Result<CorpusSettings> {
        let mut settings = CorpusSettings::default();
        settings.columns = self.columns.clone().try_into().ok();
        ensure!(
            self.columns.is_empty() || settings.columns.is_some(),
            UsageError::of("--columns takes two, with a comma between them")
        );
        settings.format = self.corpus_format.map(|name| match name {
            FormatName::Joined => CorpusFormat::Joined,
            FormatName::Tsv => CorpusFormat::Tsv,
            FormatName::Csv => CorpusFormat::Csv,
            FormatName::Jsonl => CorpusFormat::JsonLines,
            FormatName::Tmx => CorpusFormat::Tmx,
            FormatName::Xliff => CorpusFormat::Xliff,
            FormatName::Po => CorpusFormat::Po,
        });
        (settings.languages, settings.keep_fuzzy, settings.max_depth) =
            (self.languages.both(), self.keep_fuzzy, self.max_depth);
        Ok(settings)
    }
}
