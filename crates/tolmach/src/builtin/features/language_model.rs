//! The n-gram model of the target language.

use tolmach_lm::{NgramModel, NgramSettings};

use crate::builtin::feature::BuiltInFeature;
use crate::builtin::in_sections::stored_in_sections;
use crate::builtin::ngrams::{pruned, shrinker};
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
        let settings = pruned(settings, context.data.corpus.target_words(), context.settings());
        Ok(Self::train_shards(context.target_shards()?, &settings, context.monitor())?)
    }
}

stored_in_sections!(NgramModel, "tolmach/ngram-model", LanguageModel, shrinker);
