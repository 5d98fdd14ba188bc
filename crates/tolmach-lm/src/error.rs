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

    /// A binary KenLM file is damaged, or of a kind that cannot be read.
    #[error("{file} {problem}")]
    KenLm {
        /// The name of the file.
        file: String,
        /// What is wrong with it.
        problem: String,
    },

    /// The work needs the model's n-grams, and it has only their hashes.
    #[error(
        "a probing KenLM model has only hashes of its n-grams, so they cannot be written out\n  \
         Use the ARPA file that it was built from, or a trie."
    )]
    OnlyHashes,
}
