//! The search for the best translation under a log-linear model.
//!
//! A [`StackDecoder`] takes any [`PhraseTable`](tolmach_core::PhraseTable) and any
//! [`FeatureSet`]. The built-in features use the same traits as yours:
//!
//! ```
//! use tolmach_core::{Feature, PhraseFeature, PhrasePair, Tally, WordId};
//! use tolmach_decode::{FeatureSet, WordPenalty};
//!
//! /// How much longer a phrase gets in translation.
//! struct Growth;
//!
//! impl Feature for Growth {
//!     fn name(&self) -> &str { "growth" }
//!     fn default_weights(&self) -> Vec<f32> { vec![-0.1] }
//! }
//!
//! impl PhraseFeature for Growth {
//!     fn score(&self, source: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
//!         tally.add(0, pair.target().len() as f32 - source.len() as f32);
//!     }
//! }
//!
//! let features = FeatureSet::default().with_phrase_feature(WordPenalty).with_phrase_feature(Growth);
//! assert_eq!(features.default_weights().get("growth"), Some(&[-0.1][..]));
//! ```

mod error;
mod features;
mod future;
mod model;
mod options;
mod rules;
mod settings;
mod stack;

pub use error::Error;
pub use features::{
    FeatureSet, LanguageModelFeature, PhrasePenalty, UnknownWordPenalty, WordPenalty,
};
pub use settings::SearchSettings;
pub use stack::StackDecoder;
