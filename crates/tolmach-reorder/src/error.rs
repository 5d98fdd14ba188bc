//! Why a reordering model cannot be made.

/// A reordering model that cannot be trained or read.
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

    /// A source sentence, counted from 1, does not have a tag for each word.
    #[error("pair {pair} has {words} source words but {tags} tags")]
    Tags {
        /// Counted from 1.
        pair: usize,
        /// How many words it has.
        words: usize,
        /// How many tags it has.
        tags: usize,
    },

    /// A part of the corpus has nothing to learn from or to measure.
    #[error("the {part} pairs have no links\n  Use a larger corpus, or hold out pairs more often.")]
    NoLinks {
        /// Which part.
        part: &'static str,
    },

    /// A stored model has a feature template that the program did not give.
    #[error("the model was trained with a feature template `{name}`, which is not built in")]
    UnknownTemplate {
        /// The name that was asked for.
        name: String,
    },

    /// The monitor cancelled the work.
    #[error(transparent)]
    Cancelled(#[from] tolmach_core::Cancelled),
}
