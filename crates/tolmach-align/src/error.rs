//! Why an aligner cannot be made.

/// An aligner that cannot be trained, opened or saved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file is missing, malformed or unwritable.
    #[error(transparent)]
    Io(#[from] tolmach_io::Error),

    /// A setting is out of its range.
    #[error("{0}")]
    Settings(String),

    /// Reference links cannot be learned from.
    #[error("the reference links cannot be used: {0}")]
    Gold(String),

    /// A combined aligner was opened with another similarity than it was saved with.
    #[error(
        "the aligner was saved with {}, but is opened with {}",
        needed.as_deref().unwrap_or("no encoder"),
        given.as_deref().unwrap_or("none")
    )]
    Similarity {
        /// The name of the one that it was saved with.
        needed: Option<String>,
        /// The name of the one that was given.
        given: Option<String>,
    },

    /// The monitor cancelled the work.
    #[error(transparent)]
    Cancelled(#[from] tolmach_core::Cancelled),
}
