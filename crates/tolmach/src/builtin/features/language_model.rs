//! The n-gram model of the target language.

use tolmach_lm::{NgramModel, NgramSettings};

use crate::builtin::feature::BuiltInFeature;
use crate::builtin::in_sections::stored_in_sections;
use crate::builtin::ngrams::{shrinker, train};
use crate::component::TrainingContext;
use crate::{Error, TrainingSettings};

impl BuiltInFeature for NgramModel {
    const NAME: &str = "language-model";
    const START_WEIGHTS: &[f32] = &[0.4];
    type Settings = NgramSettings;

    fn requested(settings: &TrainingSettings) -> Vec<Self::Settings> {
        vec![settings.language_model.clone()]
    }

    fn check(settings: &Self::Settings) -> Result<(), Error> {
        Ok(settings.check()?)
    }

    fn learn(settings: &Self::Settings, context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        let (text, words) = (context.target_shards()?, context.data.corpus.target_words());
        train(text, settings, words, context.settings(), context.monitor())
    }
}

stored_in_sections!(NgramModel, "tolmach/ngram-model", LanguageModel, shrinker);
