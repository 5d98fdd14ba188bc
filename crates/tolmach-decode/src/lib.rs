//! The search for the best translation under a log-linear model.
//!
//! | Decoder | Model | Search |
//! |---|---|---|
//! | [`StackDecoder`] | Phrases | Left to right, with cube pruning |
//! | [`GreedyDecoder`] | Phrases | Hill-climbing |
//! | [`WordStackDecoder`] | A [`NoisyChannel`] | Left to right, pruned or exact |
//! | [`WordGreedyDecoder`] | A [`NoisyChannel`] | Hill-climbing |
//!
//! A decoder of your own can search a [`LogLinearModel`], step by step through its [`SearchSpace`].
//!
//! The phrase decoders take any [`PhraseTable`](tolmach_core::PhraseTable) and any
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

mod climb;
mod error;
mod explain;
mod features;
mod phrases;
mod risk;
mod settings;
mod trace;
mod words;

pub use error::Error;
pub use explain::Explanation;
pub use features::{
    FeatureSet, LanguageModelFeature, PhrasePenalty, UnknownWordPenalty, WordList, WordListFeature,
    WordPenalty,
};
pub use phrases::{
    GreedyDecoder, LogLinearModel, PartialTranslation, SearchSpace, SearchState, StackDecoder,
    StackSnapshot,
};
pub use risk::select_least_risky;
pub use settings::SearchSettings;
pub use tolmach_core::search::UnknownWords;
pub use trace::{GreedyStep, Operation};
pub use words::{NoisyChannel, WordGreedyDecoder, WordStackDecoder};
