//! Reordering models: what it costs to translate the source words out of order.
//!
//! Each is a [`SearchFeature`](tolmach_core::SearchFeature), and works in any phrase decoder.
//!
//! | Scores | Features | Learned from |
//! |---|---|---|
//! | The distance between phrases | [`LinearDistortion`], [`FutureDistortion`], [`PolynomialDistortion`] | Nothing |
//! | A phrase's orientation | [`LexicalReordering`], [`HierarchicalReordering`] | Phrase extraction |
//! | The distance between linked words | [`DistortionCounts`], [`DiscriminativeDistortion`] | A [`LinkedText`] |
//! | Which linked word follows which | [`PairwiseDistortion`] | A [`LinkedText`] |
//! | A word's jump off the diagonal | [`GaussianJumps`], [`JumpFeature`] | Nothing; a [`JumpModel`] |
//! | Words and jumps together | [`OperationSequence`] | An [`operation_text`] |
//!
//! ```
//! use tolmach_core::Bitext;
//! use tolmach_reorder::{Condition, JumpSettings, JumpSmoothing, JumpTrainer, LinkedText};
//!
//! let bitext = Bitext::from_tokenized([("maison bleue", "blue house"), ("la maison", "the house")]);
//! let links = ["0-1 1-0".parse()?, "0-0 1-1".parse()?];
//! let text = LinkedText::new(&bitext, &links)?;
//! let by_word = JumpSettings::new(JumpSmoothing::None, &[&[Condition::SourceWord]]);
//! let model = JumpTrainer::new(&text, &text).train(&by_word)?;
//! assert_eq!(model.probability(1, None, Some("maison")), 0.5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Cargo features
//!
//! `ndarray`, which is on by default, adds `JumpModel::table`, and the `ndarray` crate as a module.

mod discriminative;
mod distance;
mod error;
mod future;
mod hierarchical;
mod jump;
mod lexical;
mod linked;
mod moves;
mod operations;
mod orientation;
mod pairwise;
mod precedence;
mod scheme;
mod shards;
mod softmax;
mod source_words;
mod tags;
mod walk;

pub use discriminative::{
    CostCurves, DiscriminativeDistortion, DiscriminativeSettings, DistortionClass,
    DistortionCounts, FeatureTemplate, Prediction, TaggedSentence, Template,
};
pub use distance::{LinearDistortion, PolynomialDistortion};
pub use error::Error;
pub use future::FutureDistortion;
pub use hierarchical::{BlockOrientationCounts, HierarchicalReordering};
pub use jump::{
    Condition, GaussianJumps, JumpFeature, JumpModel, JumpSettings, JumpSmoothing, JumpStudy,
    JumpTrainer, PaperResult, Perplexity, SmoothedResult,
};
pub use lexical::LexicalReordering;
pub use linked::LinkedText;
pub use moves::moves;
#[cfg(feature = "ndarray")]
pub use ndarray;
pub use operations::{OperationIds, OperationSequence, operation_shards, operation_text};
pub use orientation::{Orientation, OrientationCounts};
pub use pairwise::{MoveProbabilities, PairwiseDistortion, PairwiseSettings};
pub use precedence::Precedence;
pub use scheme::{Orientations, ReorderingScheme, Sides};
pub use shards::{add_steps, limit_allowing};
pub use tags::tag_text;
