//! Why a joint model cannot be made.

/// A joint model that cannot be trained or read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A model file is malformed.
    #[error(transparent)]
    Io(#[from] tolmach_io::Error),

    /// A setting is out of its range.
    #[error("{0}")]
    Settings(String),

    /// The links do not fit the sentence pairs.
    #[error(transparent)]
    Links(#[from] tolmach_core::LinksDoNotFit),

    /// The monitor cancelled the work.
    #[error(transparent)]
    Cancelled(#[from] tolmach_core::Cancelled),
}
