//! Why a tagger cannot be made.

/// A tagger or word classes that cannot be trained, read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file is missing, malformed or unwritable.
    #[error(transparent)]
    Io(#[from] tolmach_io::Error),

    /// A setting is out of its range.
    #[error("{0}")]
    Settings(String),

    /// The monitor cancelled the work.
    #[error(transparent)]
    Cancelled(#[from] tolmach_core::Cancelled),
}
