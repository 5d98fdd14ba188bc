//! Statistical machine translation: train a translator on parallel text, and translate with it.
//!
//! ```
//! use tolmach::{ParallelCorpus, Trainer, Translator};
//!
//! let corpus = ParallelCorpus::from_pairs([
//!     ("Le chat dort.", "The cat sleeps."),
//!     ("Le chien dort.", "The dog sleeps."),
//!     ("Le chat mange.", "The cat eats."),
//!     ("Un chien joue.", "A dog plays."),
//! ]);
//! let translator = Trainer::default().train(&corpus)?;
//! assert_eq!(translator.translate("Le chien mange.")?, "The dog eats.");
//!
//! let reopened = Translator::from_bytes(&translator.to_bytes())?;
//! assert_eq!(reopened.translate("Un chat dort.")?, "A cat sleeps.");
//! # Ok::<(), tolmach::Error>(())
//! ```
//!
//! This crate connects the other crates, each of which is also a module here. To use a tokeniser,
//! feature, decoder or any other part of your own, see [`component`].

// Each module imports only from those below it in this list:
// journal, moses, pipeline, translator, compat, builtin, text, component, and then the rest.
mod aligning;
mod builtin;
mod cleaning;
mod compat;
pub mod component;
mod decoder_kind;
mod error;
mod journal;
mod jumps;
mod moses;
mod pipeline;
mod projector;
mod settings;
mod text;
mod translator;

pub use {
    tolmach_align as align, tolmach_blocks as blocks, tolmach_core as core,
    tolmach_corpus as corpus, tolmach_decode as decode, tolmach_document as document,
    tolmach_io as io, tolmach_lm as lm, tolmach_metrics as metrics, tolmach_phrase as phrase,
    tolmach_reorder as reorder, tolmach_tag as tag, tolmach_tune as tune,
};

#[cfg(feature = "encoder")]
pub use tolmach_encoder as encoder;
#[cfg(feature = "neural")]
pub use tolmach_neural as neural;

pub use aligning::{train_aligner, train_aligner_on_shards, train_any_aligner};
pub use cleaning::{CleaningSettings, Flaw, find_flaws};
pub use component::Registry;
pub use decoder_kind::DecoderKind;
pub use error::Error;
pub use journal::{Change, Journal};
pub use jumps::{jumps_by_length, study_jumps};
pub use moses::XmlInput;
pub use pipeline::{Trainer, steps};
pub use projector::TagProjector;
pub use settings::{
    ClassModelSettings, FeatureSettings, Recipe, Reordering, ReorderingSettings, TrainingSettings,
    overridden,
};
pub use text::Glossary;
pub use tolmach_core::Monitor;
pub use tolmach_corpus::ParallelCorpus;
pub use tolmach_io::reduce;
pub use translator::{
    Answer, Confidence, InspectedPiece, Inspection, Learned, Query, Stacks, Translator,
    detect_language,
};
