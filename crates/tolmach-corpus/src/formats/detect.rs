//! Detecting a file's format from its name and content.

use tolmach_io::{LineReader, po, xml_root};

use super::json;
use crate::{CorpusFormat, Error};

impl CorpusFormat {
    /// The format that a file's name implies, even with `.gz`, `.xz` or `.zst` after it.
    #[must_use]
    pub fn of_name(name: &str) -> Option<Self> {
        Some(match &*tolmach_io::extension(name)? {
            "tsv" | "tab" => Self::Tsv,
            "csv" => Self::Csv,
            "jsonl" | "ndjson" => Self::JsonLines,
            "tmx" => Self::Tmx,
            "xliff" | "xlf" | "sdlxliff" | "mqxliff" | "mxliff" => Self::Xliff,
            "po" | "pot" => Self::Po,
            _ => return None,
        })
    }

    /// Waits for no more than the first line of a pipe of joined pairs.
    pub(crate) fn detect(reader: &mut LineReader) -> Result<Self, Error> {
        let named = Self::of_name(reader.name());
        let start = reader.peek(|start| start.contains('\n'))?;
        let first = start.trim_start().split(['\r', '\n']).next().unwrap_or_default();
        let is_declared = ["<?xml", "<!DOCTYPE tmx"].iter().any(|tag| first.starts_with(tag));
        if !is_declared
            && !matches!(xml_root(first), Some("tmx" | "xliff"))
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
            _ if xml_root(&start) == Some("xliff") => Self::Xliff,
            _ if xml_root(&start) == Some("tmx") => Self::Tmx,
            Some(Self::Xliff) => Self::Xliff,
            _ if is_declared => Self::Tmx,
            Some(named) => named,
            None if po::begins_a_catalogue(&start) => Self::Po,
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
