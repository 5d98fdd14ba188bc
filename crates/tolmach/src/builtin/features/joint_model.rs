//! The neural joint model. It learns from what the public [`TrainingContext`] offers, and no more.

use std::sync::Arc;

use tolmach_decode::FeatureSet;
use tolmach_neural::{JointFeature, JointModel, JointSettings};

use crate::Error;
use crate::builtin::feature::{BuiltInFeature, Needs, StartWeights};
use crate::component::{
    Component, Components, FeatureBuilder, Loader, Saver, TrainingContext, role,
};
use crate::settings::JOINT_MODEL;

impl BuiltInFeature for JointModel {
    const NAME: &str = JOINT_MODEL;
    type Settings = JointSettings;

    fn check(settings: &Self::Settings) -> Result<(), Error> {
        settings.check().map_err(|problem| Error::Settings(problem.to_string()))
    }

    fn needs(_: &Self::Settings) -> Needs {
        Needs::LINKS
    }

    fn learn(settings: &Self::Settings, context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        let whole = context.whole()?;
        let trained = Self::train(&whole.bitext, whole.links(), settings, context.monitor());
        context.monitor().check()?;
        trained.map_err(Error::other)
    }

    fn start_weights(start: &mut StartWeights<'_>) -> Option<Vec<f32>> {
        start.word_bonus += 0.7;
        None
    }
}

impl Component for JointModel {
    const KIND: &str = "tolmach/joint-model";
    type Role = role::FeatureBuilder;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.sections(|writer, name| self.write_to(writer, name));
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        loader.sections(|file, name| Self::read_from(file, name).map_err(Error::other))
    }
}

impl FeatureBuilder for JointModel {
    fn add_to(
        &self,
        features: FeatureSet,
        name: &str,
        components: &Components,
    ) -> Result<FeatureSet, Error> {
        let words = components.table().target_vocabulary();
        Ok(features.with_search_feature(JointFeature::new(name, Arc::new(self.clone()), words)))
    }
}
