//! The operation sequence model: n-grams of translation and reordering operations.

use std::sync::Arc;

use tolmach_decode::FeatureSet;
use tolmach_lm::{NgramModel, NgramSettings};
use tolmach_reorder::{OperationSequence, operation_text};

use crate::builtin::feature::{BuiltInFeature, Needs, StartWeights};
use crate::builtin::ngrams::pruned;
use crate::component::{
    Component, Components, FeatureBuilder, Loader, Saver, TrainingContext, role,
};
use crate::{Error, Reordering, TrainingSettings};

pub(super) struct OperationModel(Arc<NgramModel>);

impl BuiltInFeature for OperationModel {
    const NAME: &str = "operation-sequence";
    type Settings = NgramSettings;

    fn requested(TrainingSettings { reordering, .. }: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(
            reordering.has(Reordering::Operations).then(|| reordering.operations.clone()),
        )
    }

    fn check(settings: &Self::Settings) -> Result<(), Error> {
        Ok(settings.check()?)
    }

    fn needs(_: &Self::Settings) -> Needs {
        Needs::LINKS
    }

    fn learn(settings: &Self::Settings, context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        let operations = operation_text(&context.linked_text()?, context.monitor())?;
        context.release_links();
        let settings = pruned(settings, context.bitext().target(), context.settings());
        // No operation occurs only once, so the warning about unigram discounts always comes.
        let monitor = context.monitor().without_warnings();
        Ok(Self(Arc::new(NgramModel::train(&operations, &settings, &monitor)?)))
    }

    fn start_weights(start: &mut StartWeights<'_>) -> Option<Vec<f32>> {
        start.word_bonus += 0.1;
        start.if_like_best(&[0.15])
    }
}

impl Component for OperationModel {
    const KIND: &str = "tolmach/operation-sequence";
    type Role = role::FeatureBuilder;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.sections(|writer, name| self.0.write_to(writer, name));
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self(Arc::new(loader.sections(NgramModel::read_from)?)))
    }
}

impl FeatureBuilder for OperationModel {
    fn add_to(
        &self,
        features: FeatureSet,
        _: &str,
        components: &Components,
    ) -> Result<FeatureSet, Error> {
        let (model, table) = (Arc::clone(&self.0), Arc::clone(components.table()));
        Ok(features.with_search_feature(OperationSequence::new(model, table)))
    }
}
