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
//! This crate wires the components together. Each is also a crate of its own, and a module here.

mod aligning;
mod block_parts;
mod class_models;
mod cleaning;
mod decoding;
mod error;
mod features;
mod glossary;
mod jumps;
mod kept;
mod moses;
mod query;
mod reordering;
mod settings;
mod surface;
mod tagged;
mod trainer;
mod translator;
mod wiring;

pub use {
    tolmach_align as align, tolmach_blocks as blocks, tolmach_core as core,
    tolmach_corpus as corpus, tolmach_decode as decode, tolmach_io as io, tolmach_lm as lm,
    tolmach_metrics as metrics, tolmach_phrase as phrase, tolmach_reorder as reorder,
    tolmach_tag as tag, tolmach_tune as tune,
};

pub use aligning::train_aligner;
pub use class_models::ClassModelSettings;
pub use cleaning::{CleaningSettings, Flaw, find_flaws};
pub use decoding::DecoderKind;
pub use error::Error;
pub use glossary::Glossary;
pub use jumps::{jumps_by_length, study_jumps};
pub use query::{Answer, Query};
pub use reordering::{Reordering, ReorderingSettings};
pub use settings::{Recipe, TrainingSettings};
pub use tolmach_core::Monitor;
pub use tolmach_corpus::ParallelCorpus;
pub use trainer::Trainer;
pub use translator::Translator;
