//! The target's words, as evidence for a model of characters.

use std::sync::Arc;

use tolmach_corpus::CharacterTokenizer;
use tolmach_decode::{FeatureSet, WordList, WordListFeature};

use crate::Error;
use crate::builtin::feature::{BuiltInFeature, Needs};
use crate::component::{Components, FeatureBuilder, SerdeComponent, TrainingContext, role};

impl BuiltInFeature for WordList {
    const NAME: &str = "word-list";
    type Settings = ();

    fn needs((): &()) -> Needs {
        Needs { whole_corpus: true, ..Needs::default() }
    }

    fn learn((): &(), context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        Ok(Self::new(context.whole()?.target_text(), CharacterTokenizer::GAP))
    }
}

impl SerdeComponent for WordList {
    const KIND: &str = "tolmach/word-list";
    type Role = role::FeatureBuilder;
}

impl FeatureBuilder for WordList {
    fn add_to(
        &self,
        features: FeatureSet,
        name: &str,
        components: &Components,
    ) -> Result<FeatureSet, Error> {
        let tokens = components.table().target_vocabulary();
        Ok(features.with_search_feature(WordListFeature::new(name, Arc::new(self.clone()), tokens)))
    }
}
