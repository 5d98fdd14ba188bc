//! A channel model, a language model and their weights.

use std::{fmt, sync::Arc};

use tolmach_core::{ChannelModel, LanguageModel, Weights};

use crate::Error;

/// What the word decoders score by.
///
/// Its features are `channel`, ln P(F, a | E); `language-model`, ln P(E); and `word-penalty`, -1
/// for each target word. Their default weights of 1, 1 and 0 give the noisy channel itself.
pub struct NoisyChannel<L> {
    pub(super) channel: Arc<dyn ChannelModel>,
    pub(super) language_model: Arc<L>,
    pub(super) weights: Weights,
}

impl<L: LanguageModel> NoisyChannel<L> {
    /// Features that `weights` leaves out have their default weights.
    ///
    /// # Errors
    /// If the weights do not fit its features.
    pub fn new(
        channel: Arc<dyn ChannelModel>,
        language_model: Arc<L>,
        weights: &Weights,
    ) -> Result<Self, Error> {
        let mut defaults = Weights::default();
        defaults.set("channel", [1.0]);
        defaults.set("language-model", [1.0]);
        defaults.set("word-penalty", [0.0]);
        Ok(Self { channel, language_model, weights: defaults.overridden(weights)? })
    }

    /// The weight of each of its features.
    #[must_use]
    pub fn weights(&self) -> &Weights {
        &self.weights
    }

    pub(super) fn reweighted(&self, values: &[f32]) -> Self {
        Self { weights: self.weights.with_values(values), ..self.clone() }
    }
}

impl<L> Clone for NoisyChannel<L> {
    fn clone(&self) -> Self {
        Self {
            channel: Arc::clone(&self.channel),
            language_model: Arc::clone(&self.language_model),
            weights: self.weights.clone(),
        }
    }
}

impl<L> fmt::Debug for NoisyChannel<L> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("NoisyChannel").field("weights", &self.weights).finish_non_exhaustive()
    }
}
