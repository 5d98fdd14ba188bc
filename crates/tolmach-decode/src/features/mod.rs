//! A model's list of features, and the features that every model has.

mod erased;
mod language_model;
mod penalties;
mod word_list;

use std::{fmt, sync::Arc};

use tolmach_core::{PhraseFeature, SearchFeature, Weights};

use crate::Error;
pub(crate) use erased::{AnyFeature, AnyScorer, Batch, Isolated};
pub use language_model::LanguageModelFeature;
pub use penalties::{PhrasePenalty, UnknownWordPenalty, WordPenalty};
pub use word_list::{WordList, WordListFeature};

/// The features of a log-linear model, in the order of their values. It is cheap to clone.
#[derive(Clone, Default)]
pub struct FeatureSet(Vec<Arc<dyn AnyFeature>>);

impl FeatureSet {
    /// These features and one that scores phrase pairs alone.
    #[must_use]
    pub fn with_phrase_feature(self, feature: impl PhraseFeature + 'static) -> Self {
        self.with_shared_phrase_feature(Arc::new(feature))
    }

    /// The same, for a feature that is also kept elsewhere.
    #[must_use]
    pub fn with_shared_phrase_feature(
        mut self,
        feature: Arc<impl PhraseFeature + 'static>,
    ) -> Self {
        self.0.push(Arc::new(erased::OfPhrases(feature)));
        self
    }

    /// These features and one that scores the path.
    #[must_use]
    pub fn with_search_feature(self, feature: impl SearchFeature + 'static) -> Self {
        self.with_shared_search_feature(Arc::new(feature))
    }

    /// The same, for a feature that is also kept elsewhere.
    #[must_use]
    pub fn with_shared_search_feature(
        mut self,
        feature: Arc<impl SearchFeature + 'static>,
    ) -> Self {
        self.0.push(Arc::new(erased::OfSearch(feature)));
        self
    }

    /// These features, with `feature` in the place of the one of its name, or else after them all.
    #[must_use]
    pub fn replacing(self, feature: impl SearchFeature + 'static) -> Self {
        let place = self.iter().position(|own| own.declaration().name() == feature.name());
        let mut features = self.with_search_feature(feature);
        place.into_iter().for_each(|place| _ = features.0.swap_remove(place));
        features
    }

    /// Every feature's weights before tuning.
    pub fn default_weights(&self) -> Weights {
        let mut weights = Weights::default();
        for feature in self.iter().map(AnyFeature::declaration) {
            weights.set(feature.name(), feature.default_weights());
        }
        weights
    }

    /// The default weights, overridden by `given`.
    ///
    /// # Errors
    /// If two features share a name, or `given` does not fit the features.
    pub fn complete(&self, given: &Weights) -> Result<Weights, Error> {
        let names: Vec<&str> = self.iter().map(|feature| feature.declaration().name()).collect();
        if let Some(repeat) = (0..names.len()).find(|&index| names[..index].contains(&names[index]))
        {
            return Err(Error::RepeatedFeature { name: names[repeat].to_owned() });
        }
        Ok(self.default_weights().overridden(given)?)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &(dyn AnyFeature + 'static)> {
        self.0.iter().map(Arc::as_ref)
    }
}

impl fmt::Debug for FeatureSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.iter().map(|feature| feature.declaration().name())).finish()
    }
}
