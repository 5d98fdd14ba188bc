//! What can go wrong with a file.

use std::io;

use crate::{FORMAT_VERSION, Thousands};

/// A file that cannot be read or written. Each message names the file and the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum Error {
    /// The system refused to read, or compressed data is damaged.
    #[error("cannot read {file}: {cause}")]
    Read { file: String, cause: io::Error },

    /// The system refused to write.
    #[error("cannot write {file}: {cause}")]
    Write { file: String, cause: io::Error },

    /// The file is not plain or compressed text.
    #[error("{file} is not text that Tolmach reads: it looks like {looks_like}\n  {remedy}")]
    NotText { file: String, looks_like: &'static str, remedy: &'static str },

    /// No encoding has the name that was given.
    #[error(
        "`{name}` is not a known encoding\n  \
         Use a name such as utf-16le, windows-1252, koi8-r or shift_jis."
    )]
    UnknownEncoding { name: String },

    /// A line cannot be taken for what the file should hold.
    #[error("{file}, line {line}: {problem}")]
    Line { file: String, line: usize, problem: String },

    /// Two files that go line by line together differ in length.
    #[error(
        "{first} has {} lines but {second} has {}\n  \
         The two files must hold one sentence a line, in the same order.\n  \
         For documents that are not yet aligned, run `tolmach align-sentences`.",
        Thousands(*first_lines),
        Thousands(*second_lines)
    )]
    UnequalLengths { first: String, first_lines: usize, second: String, second_lines: usize },

    /// A model file cannot be opened.
    #[error("{file} {fault}")]
    Model { file: String, fault: ModelFault },
}

/// Why a model file cannot be opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum ModelFault {
    /// It does not begin as a model does.
    #[error(
        "is not a Tolmach model\n  Give a file that Tolmach saved, as `tolmach train -o` does."
    )]
    NotAModel,

    /// Its end is missing.
    #[error(
        "is truncated: it ends after {} bytes\n  Copy the model again, or train it anew.",
        Thousands(*length)
    )]
    Truncated { length: usize },

    /// Its bytes are not those that were saved.
    #[error("is damaged: {detail}\n  Copy the model again, or train it anew.")]
    Damaged { detail: String },

    /// A later release wrote it.
    #[error(
        "has format version {version}, which is newer than this release's {FORMAT_VERSION}\n  \
         Upgrade Tolmach to open it."
    )]
    Newer { version: u32 },

    /// It holds another kind of model than the one asked for.
    #[error("holds a model of the kind `{found}`, but one of the kind `{wanted}` is needed")]
    WrongKind { found: String, wanted: String },
}
