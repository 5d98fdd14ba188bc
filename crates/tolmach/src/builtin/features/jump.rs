//! The probability of each link's jump, under a trained jump model.

use tolmach_decode::FeatureSet;
use tolmach_reorder::{Condition, JumpFeature, JumpModel, JumpSettings};

use crate::builtin::feature::{BuiltInFeature, Needs};
use crate::builtin::in_sections::stored_in_sections;
use crate::component::{Components, FeatureBuilder, TrainingContext};
use crate::{Error, Reordering, TrainingSettings, jumps};

impl BuiltInFeature for JumpModel {
    const NAME: &str = "jump";
    type Settings = JumpSettings;

    fn requested(TrainingSettings { reordering, .. }: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(reordering.has(Reordering::Jump).then(|| reordering.jump.clone()))
    }

    fn check(settings: &Self::Settings) -> Result<(), Error> {
        Ok(settings.check()?)
    }

    fn needs(settings: &Self::Settings) -> Needs {
        Needs { tags: settings.uses(Condition::SourceClass), ..Needs::LINKS }
    }

    fn learn(settings: &Self::Settings, context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        context.monitor().stage("Training the jump model", 0)?;
        jumps::train(&context.linked_text()?, settings)
    }
}

stored_in_sections!(JumpModel, "tolmach/jump", FeatureBuilder);

impl FeatureBuilder for JumpModel {
    fn add_to(
        &self,
        features: FeatureSet,
        _: &str,
        components: &Components,
    ) -> Result<FeatureSet, Error> {
        let feature = JumpFeature::new(self.clone(), components.table().target_vocabulary());
        let tagger = components.tagger().cloned();
        Ok(features.with_search_feature(tagger.into_iter().fold(feature, JumpFeature::with_tagger)))
    }
}
