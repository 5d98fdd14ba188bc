//! Corpora that hold both sides in one file.

mod columns;
mod delimited;
mod json;
mod languages;
mod po;
mod report;
mod tmx;
mod write;
mod xliff;
mod xml;

use std::fmt;

use serde::{Deserialize, Serialize};
use tolmach_io::LineReader;

use crate::{Error, ParallelCorpus};
pub use report::{ReadReport, SkipReason, Skipped};

/// How a file holds sentence pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CorpusFormat {
    /// Lines of `source ||| target`.
    Joined,
    /// Columns with tabs between them.
    Tsv,
    /// Columns with commas or semicolons between them.
    Csv,
    /// A JSON object or array on each line.
    JsonLines,
    /// A translation memory.
    Tmx,
    /// XLIFF 1.2 or 2.
    Xliff,
    /// A gettext catalogue.
    Po,
}

impl CorpusFormat {
    /// The format that a file's name implies, even with `.gz`, `.xz` or `.zst` after it.
    pub fn of_name(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let mut endings =
            name.rsplit('.').skip_while(|ending| ["gz", "xz", "zst"].contains(ending));
        Some(match endings.next().filter(|_| endings.next().is_some())? {
            "tsv" | "tab" => Self::Tsv,
            "csv" => Self::Csv,
            "jsonl" | "ndjson" => Self::JsonLines,
            "tmx" => Self::Tmx,
            "xliff" | "xlf" => Self::Xliff,
            "po" | "pot" => Self::Po,
            _ => return None,
        })
    }

    /// Waits for no more than the first line of a pipe of joined pairs.
    pub(crate) fn detect(reader: &mut LineReader) -> Result<Self, Error> {
        let named = Self::of_name(reader.name());
        let start = reader.peek(|start| start.contains('\n'))?;
        let first = start.trim_start().split(['\r', '\n']).next().unwrap_or_default();
        let is_xml =
            ["<?xml", "<tmx", "<xliff", "<!DOCTYPE tmx"].iter().any(|tag| first.starts_with(tag));
        if !is_xml
            && named.is_none()
            && (first.is_empty() || first.contains("|||") && !first.starts_with("{\""))
        {
            return Ok(Self::Joined);
        }
        let start = reader.peek(|_| false)?;
        let lines = Vec::from_iter(
            start.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()),
        );
        let most = |fits: fn(&str) -> bool| {
            2 * lines.iter().filter(|line| fits(line)).count() > lines.len()
        };
        Ok(match named {
            _ if is_xml && start.contains("<xliff") => Self::Xliff,
            _ if is_xml => Self::Tmx,
            Some(named) => named,
            None if lines.iter().any(|line| line.starts_with("msgid \"")) => Self::Po,
            None if most(json::looks_like_a_record) => Self::JsonLines,
            None if most(|line| line.contains("|||")) => Self::Joined,
            None if most(|line| line.contains('\t')) => Self::Tsv,
            None if most(|line| line.contains([',', ';'])) => Self::Csv,
            None if start.contains('\t') && !start.contains("|||") => Self::Tsv,
            None => Self::Joined,
        })
    }
}

impl fmt::Display for CorpusFormat {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Joined => "`source ||| target`",
            Self::Tsv => "TSV",
            Self::Csv => "CSV",
            Self::JsonLines => "JSON Lines",
            Self::Tmx => "TMX",
            Self::Xliff => "XLIFF",
            Self::Po => "PO",
        })
    }
}

/// How to read a corpus that is one file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CorpusSettings {
    /// Without this, it is recognised by the file's name and content.
    pub format: Option<CorpusFormat>,
    /// The source and the target language. `en` also stands for `en-GB`. Without them, the direction
    /// is the file's own.
    pub languages: [Option<String>; 2],
    /// A table's source and target column, each by its name or by its number from 1.
    pub columns: Option<[String; 2]>,
    /// Whether to take translations that are marked as needing review.
    pub keep_fuzzy: bool,
    /// How deeply XML may be nested. The default is 256.
    pub max_depth: usize,
}

impl Default for CorpusSettings {
    fn default() -> Self {
        Self {
            format: None,
            languages: [None, None],
            columns: None,
            keep_fuzzy: false,
            max_depth: 256,
        }
    }
}

/// What the reader of each format fills in.
pub(crate) struct Found<'a> {
    settings: &'a CorpusSettings,
    pub(crate) corpus: ParallelCorpus,
    pub(crate) report: ReadReport,
}

impl<'a> Found<'a> {
    /// Reads any format but [`CorpusFormat::Joined`].
    pub(crate) fn read(
        reader: LineReader,
        format: CorpusFormat,
        settings: &'a CorpusSettings,
    ) -> Result<Self, Error> {
        let mut found = Self {
            settings,
            corpus: ParallelCorpus::default(),
            report: ReadReport::new(format, settings),
        };
        match format {
            CorpusFormat::Tmx => tmx::read(reader, &mut found)?,
            CorpusFormat::Xliff => xliff::read(reader, &mut found)?,
            CorpusFormat::Po => po::read(reader, &mut found)?,
            CorpusFormat::JsonLines => json::read(reader, &mut found)?,
            _ => delimited::read(reader, format == CorpusFormat::Tsv, &mut found)?,
        }
        Ok(found)
    }

    /// A sentence is one line, so each run of blanks and line breaks becomes a space.
    fn push(&mut self, pair: [&str; 2]) {
        for (side, text) in [&mut self.corpus.source, &mut self.corpus.target].into_iter().zip(pair)
        {
            side.push(&Vec::from_iter(text.split_ascii_whitespace()).join(" "));
        }
    }

    /// An entry of a file that translators work on, which may not be finished.
    fn offer(&mut self, pair: [&str; 2], is_fuzzy: bool, line: usize) {
        if pair.iter().any(|text| text.trim().is_empty()) {
            self.report.skip(SkipReason::Untranslated, line);
        } else if is_fuzzy && !self.settings.keep_fuzzy {
            self.report.skip(SkipReason::Fuzzy, line);
        } else {
            self.push(pair);
        }
    }
}
