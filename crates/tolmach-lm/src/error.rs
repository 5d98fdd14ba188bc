//! Why a language model cannot be made.

/// A language model that cannot be trained, read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file is missing, malformed or unwritable.
    #[error(transparent)]
    Io(#[from] tolmach_io::Error),

    /// The settings contradict themselves or a limit.
    #[error("{0}")]
    Settings(String),

    /// There is nothing to learn from.
    #[error("the text for the language model has no words")]
    NoText,

    /// The text or the model outgrows 32-bit positions.
    #[error(
        "a language model holds at most three billion words and n-grams\n  Use less text or a lower order."
    )]
    TooLarge,

    /// The monitor cancelled the work.
    #[error(transparent)]
    Cancelled(#[from] tolmach_core::Cancelled),
}
