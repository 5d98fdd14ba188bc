//! Why a decoder cannot be made.

/// Features, weights or settings that do not make a decoder.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of its range.
    #[error("{0}")]
    Settings(String),

    /// Two features have one name.
    #[error("two features are named `{name}`; each needs its own name, for its weights")]
    RepeatedFeature {
        /// That name.
        name: String,
    },

    /// The weights do not fit the features.
    #[error(transparent)]
    Weights(#[from] tolmach_core::WeightsError),
}
