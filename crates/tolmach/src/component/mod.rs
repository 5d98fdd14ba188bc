//! The contract by which a model stores a component and loads it again.
//!
//! A [`Translator`](crate::Translator) is a list of named components. Its file has a [`Manifest`]
//! that gives each one's kind, and a [`Registry`] turns that kind back into code. The built-in
//! components use the same contract as yours.
//!
//! ```
//! use serde::{Deserialize, Serialize};
//! use tolmach::component::{SerdeComponent, role};
//! use tolmach::core::{Feature, PhraseFeature, PhrasePair, Tally, WordId};
//! use tolmach::{ParallelCorpus, Registry, Trainer, Translator};
//!
//! /// How far a phrase pair is from the corpus's usual ratio of lengths.
//! #[derive(Serialize, Deserialize)]
//! struct Growth(f32);
//!
//! impl Feature for Growth {
//!     fn name(&self) -> &str { "growth" }
//!     fn default_weights(&self) -> Vec<f32> { vec![-0.1] }
//! }
//!
//! impl PhraseFeature for Growth {
//!     fn score(&self, source: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
//!         tally.add(0, (pair.target().len() as f32 - self.0 * source.len() as f32).abs());
//!     }
//! }
//!
//! impl SerdeComponent for Growth {
//!     const KIND: &str = "my-crate/growth";
//!     type Role = role::PhraseFeature;
//! }
//!
//! let trainer = Trainer::default().with_phrase_feature(|context| {
//!     let (source, target) = (context.bitext().source(), context.bitext().target());
//!     Growth(target.words().len() as f32 / source.words().len() as f32)
//! });
//! let bytes = trainer.train(&ParallelCorpus::from_pairs([("le chat", "the cat")]))?.to_bytes();
//!
//! assert!(Translator::from_bytes(&bytes).is_err());
//! let translator = Translator::from_bytes_with(&bytes, &Registry::default().with::<Growth>())?;
//! assert_eq!(translator.weights().get("growth"), Some(&[-0.1][..]));
//! # Ok::<(), tolmach::Error>(())
//! ```

mod builders;
mod components;
mod contract;
mod corpus;
mod manifest;
mod parts;
mod registry;
pub mod role;
mod saved;
mod storage;
mod training;

pub(crate) use builders::{AnyDecoder, AnyDecoderBuilder};
pub use builders::{DecoderBuilder, DecoderContext, FeatureBuilder};
pub use components::Components;
pub(crate) use components::{TARGET_TOKENIZER, TOKENIZER};
pub use contract::{Component, IntoComponent, SerdeComponent, Shrinker};
pub(crate) use corpus::{Links, TrainingCorpus, gathered};
pub use manifest::{Manifest, ManifestEntry};
pub(crate) use parts::{Part, Parts, save_parts};
pub use registry::Registry;
pub(crate) use saved::{add_saved, as_saved, writer_of};
pub use storage::{Loader, Saver};
pub use training::TrainingContext;
pub(crate) use training::TrainingData;
