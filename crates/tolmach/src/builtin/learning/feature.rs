//! The language model feature of an updatable model.

use std::sync::Arc;

use tolmach_core::{
    Feature, PhrasePair, Request, SearchFeature, SearchScorer, Tally, TranslationOption,
    Vocabulary, WordId,
};
use tolmach_decode::LanguageModelFeature;
use tolmach_lm::{AdaptiveModel, NgramModel};

use crate::builtin::BuiltInFeature;

/// A decoder caches its estimates of phrases, so those come from the trained model, which never
/// changes. They are corrected for each sentence.
pub(super) struct AdaptiveFeature {
    model: Arc<AdaptiveModel<NgramModel>>,
    trained: LanguageModelFeature<NgramModel>,
    adaptive: LanguageModelFeature<AdaptiveModel<NgramModel>>,
}

impl AdaptiveFeature {
    pub(super) fn new(model: &Arc<AdaptiveModel<NgramModel>>, words: &Vocabulary) -> Self {
        Self {
            model: Arc::clone(model),
            trained: LanguageModelFeature::new(
                NgramModel::NAME,
                Arc::clone(model.trained()),
                words,
            ),
            adaptive: LanguageModelFeature::new(NgramModel::NAME, Arc::clone(model), words),
        }
    }
}

impl Feature for AdaptiveFeature {
    fn name(&self) -> &str {
        self.trained.name()
    }

    fn default_weights(&self) -> Vec<f32> {
        self.trained.default_weights()
    }
}

impl SearchFeature for AdaptiveFeature {
    fn estimate(&self, source: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        self.trained.estimate(source, pair, tally);
    }

    fn estimate_all(&self, source: &[WordId], pairs: &[PhrasePair], tallies: &mut [impl Tally]) {
        self.trained.estimate_all(source, pairs, tallies);
    }

    fn estimate_in_sentence(
        &self,
        _: &Request<'_>,
        options: &[TranslationOption<'_>],
        tallies: &mut [impl Tally],
    ) {
        if !self.model.is_empty() {
            let (now, before) = (self.adaptive.estimates(options), self.trained.estimates(options));
            for (tally, (now, before)) in tallies.iter_mut().zip(now.iter().zip(before)) {
                tally.add(0, now - before);
            }
        }
    }

    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        self.adaptive.scorer(request, options)
    }
}
