//! Why a phrase table cannot be made.

/// A phrase table that cannot be extracted, read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read or written.
    #[error(transparent)]
    Io(#[from] tolmach_io::Error),

    /// A setting is out of its range.
    #[error("{0}")]
    Settings(String),

    /// The links do not fit the sentence pairs.
    #[error(transparent)]
    Links(#[from] tolmach_core::LinksDoNotFit),

    /// The table has no scores of this name.
    #[error("the phrase table has no `{name}` scores")]
    NoSuchScores {
        /// The name that was asked for.
        name: String,
    },

    /// Two tables cannot be mixed.
    #[error("one table has {first} scores a pair and the other {second}; they must have the same")]
    UnequalScores {
        /// How many scores the first table has.
        first: usize,
        /// How many scores the second table has.
        second: usize,
    },

    /// The corpus or the table outgrows 32-bit positions.
    #[error(
        "a phrase table holds at most four billion words or pairs\n  Use less text or shorter phrases."
    )]
    TooLarge,

    /// The monitor cancelled the work.
    #[error(transparent)]
    Cancelled(#[from] tolmach_core::Cancelled),
}

/// Checks that a table could have so many pairs, words or links.
pub(crate) fn check_sizes<const N: usize>(sizes: [usize; N]) -> Result<(), Error> {
    if sizes.iter().all(|&size| u32::try_from(size).is_ok()) {
        Ok(())
    } else {
        Err(Error::TooLarge)
    }
}
