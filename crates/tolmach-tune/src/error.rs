//! Why tuning cannot be done.

/// Settings or examples that cannot be tuned with.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of its range.
    #[error("{0}")]
    Settings(String),

    /// No example has both a source and a reference.
    #[error("the development set has no sentence with a reference to tune on")]
    NoExamples,

    /// The monitor cancelled the work.
    #[error(transparent)]
    Cancelled(#[from] tolmach_core::Cancelled),
}
