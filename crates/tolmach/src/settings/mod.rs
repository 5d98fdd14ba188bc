//! The settings of training and decoding.

mod class_models;
mod decoding;
mod features;
mod languages;
mod overrides;
mod recipe;
mod reordering;
mod threshold;
mod training;

pub use class_models::ClassModelSettings;
pub(crate) use decoding::Decoding;
pub use features::FeatureSettings;
pub use overrides::overridden;
pub(crate) use recipe::JOINT_MODEL;
pub use recipe::Recipe;
pub(crate) use reordering::polynomial_distortion;
pub use reordering::{Reordering, ReorderingSettings};
pub(crate) use threshold::default_threshold;
pub use training::TrainingSettings;
