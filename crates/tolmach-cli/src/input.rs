//! Arguments that name input.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use tolmach::align::{Aligner, AlignerSettings};
use tolmach::core::{Alignment, Bitext, GoldAlignment};
use tolmach::corpus::Lines;
use tolmach::io::{Error, LineReader, LinkReader, ReadSettings, read_alignments};

use crate::{Context, UsageError};

#[derive(Args)]
pub(crate) struct InputArgs {
    /// Encoding of text that is not UTF-8, such as windows-1252, koi8-r or shift_jis
    #[arg(long, global = true, value_name = "NAME", help_heading = "Common options")]
    encoding: Option<String>,

    /// Longest line to accept
    #[arg(long, global = true, value_name = "N", help_heading = "Common options")]
    #[arg(default_value_t = ReadSettings::default().max_line_bytes)]
    max_line_bytes: usize,

    /// How far back xz or zstd data may refer
    #[arg(long, global = true, value_name = "N", help_heading = "Common options")]
    #[arg(default_value_t = ReadSettings::default().max_window_bytes)]
    max_window_bytes: usize,
}

impl Default for InputArgs {
    fn default() -> Self {
        let ReadSettings { encoding, max_line_bytes, max_window_bytes, .. } =
            ReadSettings::default();
        Self { encoding, max_line_bytes, max_window_bytes }
    }
}

impl InputArgs {
    pub(crate) fn settings(&self) -> ReadSettings {
        let mut settings = ReadSettings::default();
        settings.encoding.clone_from(&self.encoding);
        settings.max_line_bytes = self.max_line_bytes;
        settings.max_window_bytes = self.max_window_bytes;
        settings
    }

    pub(crate) fn open(&self, path: &Path) -> Result<LineReader> {
        Ok(LineReader::open(path, &self.settings())?)
    }

    /// A file's lines, and those of each file of references, which must have as many.
    pub(crate) fn read_with_references(
        &self,
        path: &Path,
        references: &[PathBuf],
    ) -> Result<(Lines, Vec<Lines>)> {
        let read = |path: &Path| -> Result<(String, Lines)> {
            let reader = self.open(path)?;
            Ok((reader.name().to_owned(), Lines::read(reader)?))
        };
        let (first, lines) = read(path)?;
        let read_alike = |path: &PathBuf| {
            let (second, references) = read(path)?;
            let (first, first_lines, second_lines) = (first.clone(), lines.len(), references.len());
            ensure!(
                first_lines == second_lines,
                Error::UnequalLengths { first, first_lines, second, second_lines }
            );
            Ok(references)
        };
        let references = references.iter().map(read_alike).collect::<Result<_>>()?;
        Ok((lines, references))
    }

    pub(crate) fn open_links(&self, path: &Path) -> Result<LinkReader> {
        Ok(LinkReader::new(self.open(path)?)?)
    }

    /// Each pair's sure and possible links.
    pub(crate) fn read_gold(&self, path: &Path) -> Result<Vec<GoldAlignment>> {
        self.open_links(path)?.map(|record| Ok(record?.links)).collect()
    }
}

#[derive(Args)]
pub(crate) struct LinkArgs {
    /// Word links: a line of `source-target` positions for each pair, or an A3 or WPT file
    #[arg(long, value_name = "FILE")]
    pub(crate) alignment: Option<PathBuf>,

    /// The links count from 1 rather than from 0
    #[arg(long, requires = "alignment")]
    one_based: bool,
}

impl LinkArgs {
    pub(crate) fn read(&self, context: &Context, bitext: &Bitext) -> Result<Vec<Alignment>> {
        let path = self
            .alignment
            .as_ref()
            .ok_or_else(|| UsageError::of("give the links with --alignment"))?;
        Ok(read_alignments(context.input.open(path)?, bitext, self.one_based)?)
    }

    /// The links that were given, or else those of an aligner with these settings.
    pub(crate) fn read_or_align(
        &self,
        context: &Context,
        bitext: &Bitext,
        settings: &AlignerSettings,
    ) -> Result<Vec<Alignment>> {
        if self.alignment.is_some() {
            return self.read(context, bitext);
        }
        let monitor = context.console.monitor();
        Ok(Aligner::train(bitext, settings, &monitor)?.align_all(bitext, &monitor)?)
    }
}
