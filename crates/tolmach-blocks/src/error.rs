//! Why a block model or its decoder cannot be made.

/// Settings or weights that do not fit, or work that was stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of its range.
    #[error("{0}")]
    Settings(String),

    /// The weights do not fit the decoder's features.
    #[error(transparent)]
    Weights(#[from] tolmach_core::WeightsError),

    /// The corpus outgrows 32-bit positions.
    #[error(
        "a block model counts at most four billion blocks a side\n  Use less text or shorter blocks."
    )]
    TooLarge,

    /// Spilling to disk failed.
    #[error(transparent)]
    Io(#[from] tolmach_io::Error),

    /// The monitor cancelled the work.
    #[error(transparent)]
    Cancelled(#[from] tolmach_core::Cancelled),
}

// The released type had these, and a file's error cannot be left half changed by a panic.
impl std::panic::UnwindSafe for Error {}
impl std::panic::RefUnwindSafe for Error {}
