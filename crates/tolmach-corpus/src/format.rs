//! The formats of a corpus that is one file.

use std::fmt;

use serde::{Deserialize, Serialize};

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
