//! Lexicalised reordering: each phrase pair's orientation to its neighbours.

use tolmach_core::PhraseStatistic;
use tolmach_decode::FeatureSet;
use tolmach_reorder::{
    HierarchicalReordering, LexicalReordering, OrientationCounts, ReorderingScheme,
};

use crate::builtin::feature::{BuiltInFeature, StartWeights, missing_columns};
use crate::component::{
    Component, Components, FeatureBuilder, Loader, Saver, TrainingContext, role,
};
use crate::{Error, Reordering, TrainingSettings};

/// The layout of the feature's columns. Only an imported table has another than the default.
pub(crate) struct LexicalOrientations(pub(crate) ReorderingScheme);

impl BuiltInFeature for LexicalOrientations {
    const NAME: &str = OrientationCounts::NAME;
    const STATISTIC: Option<&dyn PhraseStatistic> = Some(&OrientationCounts);
    type Settings = ();

    fn requested(settings: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(settings.reordering.has(Reordering::Lexical).then_some(()))
    }

    fn learn((): &(), _: &mut TrainingContext<'_>) -> Result<Self, Error> {
        Ok(Self(ReorderingScheme::default()))
    }

    fn start_weights(start: &mut StartWeights<'_>) -> Option<Vec<f32>> {
        start.components.find::<HierarchicalReordering>().and(start.if_like_best(&[0.1; 6]))
    }
}

impl Component for LexicalOrientations {
    const KIND: &str = "tolmach/lexical-reordering";
    type Role = role::FeatureBuilder;

    fn save(&self, saver: &mut Saver<'_>) -> Result<(), Error> {
        saver.settings(&self.0)
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        loader.settings().map(Self)
    }
}

impl FeatureBuilder for LexicalOrientations {
    fn add_to(
        &self,
        features: FeatureSet,
        name: &str,
        components: &Components,
    ) -> Result<FeatureSet, Error> {
        let feature = LexicalReordering::with_scheme(&**components.table(), name, self.0);
        Ok(features.with_search_feature(feature.ok_or_else(|| missing_columns(name))?))
    }
}
