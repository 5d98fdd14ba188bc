//! Why a corpus cannot be read.

use crate::CorpusFormat;

/// A corpus that cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file is missing or malformed, or the two sides differ in length.
    #[error(transparent)]
    Io(#[from] tolmach_io::Error),

    /// Both sides were to come from standard input.
    #[error(
        "only one side of a corpus can be standard input\n  \
         To pipe in both, give one `-` and lines of the form `source ||| target`."
    )]
    BothSidesPiped,

    /// A file that is named as holding both sides was given as one of them.
    #[error(
        "{file} is named as {format}, which holds both sides\n  Give it alone; or if it is plain text, rename it."
    )]
    NotOneSide {
        /// Its name.
        file: String,
        /// What that implies.
        format: CorpusFormat,
    },
}
