//! Why a corpus cannot be read.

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
}
