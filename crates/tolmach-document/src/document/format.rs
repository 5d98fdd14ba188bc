//! Recognising a document by its name and content.

use std::fmt;

use tolmach_io::{LineReader, po, xml_root};

use crate::Error;
use crate::formats::subtitles::is_timing;

/// A kind of file whose text can be translated in place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DocumentFormat {
    /// A gettext catalogue or template.
    Po,
    /// XLIFF 1.2 or 2.
    Xliff,
    /// A web page, or part of one.
    Html,
    /// CommonMark, with GitHub's extensions and front matter.
    Markdown,
    /// JSON whose string values are messages.
    Json,
    /// SubRip subtitles.
    Srt,
    /// WebVTT subtitles.
    Vtt,
}

impl DocumentFormat {
    /// The format that a file's name implies, even with `.gz`, `.xz` or `.zst` after it.
    #[must_use]
    pub fn of_name(name: &str) -> Option<Self> {
        Some(match &*tolmach_io::extension(name)? {
            "po" | "pot" => Self::Po,
            "xliff" | "xlf" | "sdlxliff" | "mqxliff" => Self::Xliff,
            "html" | "htm" | "xhtml" => Self::Html,
            "md" | "markdown" => Self::Markdown,
            "json" => Self::Json,
            "srt" => Self::Srt,
            "vtt" => Self::Vtt,
            _ => return None,
        })
    }

    /// The format that a text evidently starts in. Markdown is never evident.
    #[must_use]
    pub fn of_content(start: &str) -> Option<Self> {
        let start = start.trim_start();
        let begins =
            |mark: &str| start.get(..mark.len()).is_some_and(|own| own.eq_ignore_ascii_case(mark));
        let mut lines = start.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
        let first_key =
            start.strip_prefix('{').and_then(|rest| rest.trim_start().strip_prefix('"'));
        Some(match () {
            () if start.starts_with("WEBVTT") => Self::Vtt,
            () if begins("<!doctype html") || begins("<html") => Self::Html,
            () if begins("<?xml") && start.contains("<html") => Self::Html,
            () if xml_root(start) == Some("xliff") => Self::Xliff,
            () if first_key.is_some_and(|key| key.contains("\":")) => Self::Json,
            () if po::begins_a_catalogue(start) => Self::Po,
            () if lines.next()?.parse::<u32>().is_ok() && is_timing(lines.next()?) => Self::Srt,
            () => return None,
        })
    }

    /// The format by name, or else by content; `None` for plain text. It waits for no more than the
    /// first line of a pipe.
    ///
    /// # Errors
    /// If the start cannot be read.
    pub fn detect(reader: &mut LineReader) -> Result<Option<Self>, Error> {
        let named = Self::of_name(reader.name());
        Ok(named.or(Self::of_content(&reader.peek(|start| start.contains('\n'))?)))
    }
}

impl fmt::Display for DocumentFormat {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Po => "PO",
            Self::Xliff => "XLIFF",
            Self::Html => "HTML",
            Self::Markdown => "Markdown",
            Self::Json => "JSON",
            Self::Srt => "SRT",
            Self::Vtt => "WebVTT",
        })
    }
}
