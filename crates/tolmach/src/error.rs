//! The errors of this crate, which include those of the others.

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

    /// A corpus on a cluster was given to settings or components that need all of it on one machine.
    #[error("{what} needs the whole corpus on one machine, so it cannot be trained on a cluster")]
    #[non_exhaustive]
    NotOnCluster {
        /// What needs it.
        what: String,
    },

    /// The model was not trained for this decoder.
    #[error(
        "the model lacks what the {decoder} decoder needs\n  Train it with `TrainingSettings::decoder` set to {decoder}."
    )]
    NotTrainedFor {
        /// The decoder that was chosen.
        decoder: DecoderKind,
    },

    /// Something was asked for that only other decoders do.
    #[error("the {decoder} decoder cannot {what}; choose another with `Translator::set_decoder`")]
    DecoderCannot {
        /// The decoder that was chosen.
        decoder: DecoderKind,
        /// What was asked of it.
        what: &'static str,
    },

    /// A document was given to a model of tokenised text or of characters.
    #[error("the model was not trained on raw text, so it cannot translate a document")]
    NeedsRawText,

    /// The model was not trained to go on learning.
    #[error("the model cannot learn\n  Train it with `TrainingSettings::updatable`.")]
    NotUpdatable,

    /// A pair to learn has a side with nothing but white space.
    #[error("a pair to learn needs text on both sides")]
    BlankPair,

    /// Another process has the model's journal open.
    #[error("another process is teaching {model}\n  Stop it first, or use a copy of the model.")]
    #[non_exhaustive]
    JournalInUse {
        /// The model's file.
        model: String,
    },

    /// The model's file changed while its journal was open.
    #[error(
        "{model} has been replaced since it was opened, so it is left as it is\n  \
         Its journal keeps the changes, which the new model gets when it is opened."
    )]
    #[non_exhaustive]
    ModelReplaced {
        /// The model's file.
        model: String,
    },

    /// A document cannot be read or written, or a pattern of text to protect is not valid.
    #[error(transparent)]
    Document(#[from] tolmach_document::Error),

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

    /// No amount of pruning makes the model small enough.
    #[error(
        "the model cannot be made as small as {} bytes\n  The smallest possible size is {} bytes.",
        Thousands(*max_size),
        Thousands(*smallest)
    )]
    #[non_exhaustive]
    SizeTooSmall {
        /// The size that was asked for.
        max_size: usize,
        /// The least that can be asked for.
        smallest: usize,
    },

    /// A setting is out of its range, or contradicts another.
    #[error("{0}")]
    Settings(String),

    /// The source is to have tags, but a token has none.
    #[error(
        "{}`{token}` has no tag\n  With `TrainingSettings::tagged`, each source token is `word|TAG`, in training, tuning and translating.",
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

    /// The model has components whose types are not in the registry.
    #[error(
        "{file} needs components that this program does not have: {}\n  {}",
        Vec::from_iter(kinds.iter().map(|kind| format!("`{kind}`"))).join(", "),
        if kinds.iter().all(|kind| kind.starts_with("tolmach/")) {
            "They come from a later release of Tolmach."
        } else {
            "Open it with `Translator::open_with`, and a `Registry` that has their types."
        }
    )]
    #[non_exhaustive]
    UnknownComponents {
        /// The model's file.
        file: String,
        /// The kind of each one.
        kinds: Vec<String>,
    },

    /// A later version of a component saved the model.
    #[error(
        "{file} has version {version} of `{kind}`, but this program reads up to version \
         {supported}\n  Update the crate that provides it."
    )]
    #[non_exhaustive]
    NewerComponent {
        /// The model's file.
        file: String,
        /// The component's kind.
        kind: String,
        /// The version that saved it.
        version: u32,
        /// The version that is registered.
        supported: u32,
    },

    /// A component failed with an error of its own.
    #[error("the component `{name}` cannot be {action}: {source}")]
    #[non_exhaustive]
    Component {
        /// Its name in the model.
        name: String,
        /// Such as `trained`, `saved` or `loaded`.
        action: &'static str,
        /// Its error.
        source: Box<dyn std::error::Error + Send + Sync>,
    },

    /// An error from outside Tolmach. See [`Error::other`].
    #[error(transparent)]
    Other(Box<dyn std::error::Error + Send + Sync>),

    /// The markup of an [`XmlInput`](crate::XmlInput) is malformed.
    #[error("the XML markup is malformed: {0}")]
    XmlInput(String),
}

impl Error {
    /// Wraps an error or a message from a component of your own. An [`Error`] is left as it is.
    pub fn other(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        match error.into().downcast::<Self>() {
            Ok(error) => *error,
            Err(error) if error.is::<Cancelled>() => Self::Cancelled(Cancelled),
            Err(error) => Self::Other(error),
        }
    }

    /// Names the component, if the error is not one of Tolmach's own.
    pub(crate) fn in_component(self, name: &str, action: &'static str) -> Self {
        match self {
            Self::Other(source) => Self::Component { name: name.to_owned(), action, source },
            error => error,
        }
    }
}

/// Converts another crate's error. Cancellation becomes one variant, wherever it happens.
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
