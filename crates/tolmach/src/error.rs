//! Any component's error.

use std::ops::Range;

use tolmach_core::Cancelled;
use tolmach_io::Thousands;

use crate::DecoderKind;

/// Why a translator cannot be trained, opened, saved or used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The length filter left nothing to learn from.
    #[error(
        "the corpus has no sentence pair to train on\n  \
         Each side needs one sentence a line, within the limits on length."
    )]
    NoUsablePairs,

    /// The model was not trained for this decoder.
    #[error(
        "the model lacks what the {decoder} decoder needs\n  Train it with `--decoder {decoder}`."
    )]
    NotTrainedFor {
        /// The decoder that was chosen.
        decoder: DecoderKind,
    },

    /// Something was asked for that only other decoders do.
    #[error("the {decoder} decoder cannot {what}; choose another with --decoder")]
    DecoderCannot {
        /// The decoder that was chosen.
        decoder: DecoderKind,
        /// What was asked of it.
        what: &'static str,
    },

    /// A range to keep is not a part of its sentence.
    #[error("the bytes {bytes:?} to keep are not whole characters of the sentence")]
    BadRange {
        /// The range that was given.
        bytes: Range<usize>,
    },

    /// A set of references does not have one for each sentence.
    #[error("there are {} sentences but {} references; each needs its own", Thousands(*sentences), Thousands(*references))]
    UnequalReferences {
        /// How many sentences there are.
        sentences: usize,
        /// How many references that set has.
        references: usize,
    },

    /// A setting is out of its range, or contradicts another.
    #[error("{0}")]
    Settings(String),

    /// The source is to have tags, but a token has none.
    #[error(
        "{}`{token}` has no tag\n  With --tagged, each source token is `word|TAG`, in training, tuning and translating.",
        line.map(|line| format!("source line {line}: ")).unwrap_or_default()
    )]
    Untagged {
        /// The token as it was written.
        token: String,
        /// Counted from 1.
        line: Option<usize>,
    },

    /// The model has a feature that a moses.ini cannot express.
    #[error("the model cannot be exported, because Moses lacks {feature}")]
    NotInMoses {
        /// What Moses lacks.
        feature: String,
    },

    /// The monitor cancelled the work, at whichever stage.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),

    /// A model file cannot be opened or saved.
    #[error(transparent)]
    Io(#[from] tolmach_io::Error),

    /// The links that were given do not fit the sentence pairs.
    #[error(transparent)]
    Links(#[from] tolmach_core::LinksDoNotFit),

    /// A corpus cannot be read.
    #[error(transparent)]
    Corpus(#[from] tolmach_corpus::Error),

    /// Word alignment failed.
    #[error(transparent)]
    Align(tolmach_align::Error),

    /// Word classes or a tagger cannot be made.
    #[error(transparent)]
    Tag(tolmach_tag::Error),

    /// The phrase table cannot be made.
    #[error(transparent)]
    Phrase(tolmach_phrase::Error),

    /// The block model or its decoder cannot be made.
    #[error(transparent)]
    Blocks(tolmach_blocks::Error),

    /// A reordering model cannot be made.
    #[error(transparent)]
    Reorder(tolmach_reorder::Error),

    /// The language model cannot be made.
    #[error(transparent)]
    LanguageModel(tolmach_lm::Error),

    /// The weights or search settings do not fit the model.
    #[error(transparent)]
    Decode(#[from] tolmach_decode::Error),

    /// The weights cannot be tuned.
    #[error(transparent)]
    Tune(tolmach_tune::Error),

    /// Translations cannot be scored.
    #[error(transparent)]
    Metrics(#[from] tolmach_metrics::Error),
}

/// Wraps a component's error, except that cancellation is one variant wherever it happens.
macro_rules! from_cancellable {
    ($($component:ident => $variant:ident),*) => {$(
        impl From<$component::Error> for Error {
            fn from(error: $component::Error) -> Self {
                match error {
                    $component::Error::Cancelled(cancelled) => Self::Cancelled(cancelled),
                    other => Self::$variant(other),
                }
            }
        }
    )*};
}

from_cancellable!(
    tolmach_align => Align,
    tolmach_blocks => Blocks,
    tolmach_tag => Tag,
    tolmach_phrase => Phrase,
    tolmach_reorder => Reorder,
    tolmach_tune => Tune,
    tolmach_lm => LanguageModel
);
