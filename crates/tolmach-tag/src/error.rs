//! Why classes cannot be induced.

/// Word classes that cannot be induced.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of its range.
    #[error("{0}")]
    Settings(String),

    /// The monitor cancelled the work.
    #[error(transparent)]
    Cancelled(#[from] tolmach_core::Cancelled),
}
