//! Errors in reading and writing files.

use std::io;

use crate::{FORMAT_VERSION, Thousands};

/// A file that cannot be read or written. Each message names the file and the cause.
///
/// A message is complete by itself: it includes the text of its
/// [`source`](std::error::Error::source).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading failed, or compressed data is damaged.
    #[error("cannot read {file}: {cause}")]
    Read {
        /// The name of the file.
        file: String,
        /// The underlying error.
        #[source]
        cause: io::Error,
    },

    /// Writing failed.
    #[error("cannot write {file}: {cause}")]
    Write {
        /// The name of the file.
        file: String,
        /// The underlying error.
        #[source]
        cause: io::Error,
    },

    /// The file is not plain or compressed text.
    #[error("{file} is not text that Tolmach reads: it looks like {looks_like}\n  {remedy}")]
    NotText {
        /// The name of the file.
        file: String,
        /// What it seems to be.
        looks_like: &'static str,
        /// What to do about it.
        remedy: &'static str,
    },

    /// No encoding has the name that was given.
    #[error(
        "`{name}` is not a known encoding\n  \
         Use a name such as utf-16le, windows-1252, koi8-r or shift_jis."
    )]
    UnknownEncoding {
        /// The name that was asked for.
        name: String,
    },

    /// A line is malformed.
    #[error("{file}, line {line}: {problem}")]
    Line {
        /// The name of the file.
        file: String,
        /// Counted from 1.
        line: usize,
        /// What is wrong.
        problem: String,
    },

    /// Two line-aligned files differ in length.
    #[error(
        "{first} has {} lines but {second} has {}\n  \
         The two files must hold one sentence a line, in the same order.\n  \
         For documents that are not yet aligned, use a `SentenceAligner`.",
        Thousands(*first_lines),
        Thousands(*second_lines)
    )]
    UnequalLengths {
        /// The name of the first file.
        first: String,
        /// How many lines it has.
        first_lines: usize,
        /// The name of the second file.
        second: String,
        /// How many lines it has.
        second_lines: usize,
    },

    /// A model file cannot be opened.
    #[error("{file} {fault}")]
    Model {
        /// The name of the file.
        file: String,
        /// What is wrong with it.
        #[source]
        fault: ModelFault,
    },

    /// The file needs a Cargo feature that this build does not have.
    #[error(
        "{file} needs support for {needs}, which this build does not have\n  \
         Enable Tolmach's Cargo feature `{feature}`."
    )]
    MissingFeature {
        /// The name of the file.
        file: String,
        /// The format or encoding that it needs.
        needs: String,
        /// The name of the feature.
        feature: &'static str,
    },

    /// A [shard](crate::reduce) of a corpus cannot be read or worked on.
    #[error("cannot work on a shard: {cause}")]
    #[non_exhaustive]
    Shard {
        /// The underlying error.
        #[source]
        cause: Box<dyn std::error::Error + Send + Sync>,
    },
}

impl Error {
    /// An [`Error::Shard`] with this cause.
    pub fn shard(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Shard { cause: cause.into() }
    }

    pub(crate) fn no_files() -> Self {
        Self::shard("WebAssembly can only hold a corpus whole")
    }
}

/// Why a model file cannot be opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelFault {
    /// It does not start with the magic number.
    #[error(
        "is not a Tolmach model\n  Give a file that Tolmach saved, as `Translator::save` does."
    )]
    NotAModel,

    /// Its end is missing.
    #[error(
        "is truncated: it ends after {} bytes\n  Copy the model again, or train it anew.",
        Thousands(*length)
    )]
    Truncated {
        /// How many bytes it has.
        length: usize,
    },

    /// Its bytes are not those that were saved.
    #[error("is damaged: {detail}\n  Copy the model again, or train it anew.")]
    Damaged {
        /// Which part is damaged.
        detail: String,
    },

    /// A later release wrote it.
    #[error(
        "has format version {version}, which is newer than this release's {FORMAT_VERSION}\n  \
         Upgrade Tolmach to open it."
    )]
    Newer {
        /// Its format version.
        version: u32,
    },

    /// It holds another kind of model than the one asked for.
    #[error("holds a model of the kind `{found}`, but one of the kind `{wanted}` is needed")]
    WrongKind {
        /// The kind that it holds.
        found: String,
        /// The kind that was asked for.
        wanted: String,
    },
}
