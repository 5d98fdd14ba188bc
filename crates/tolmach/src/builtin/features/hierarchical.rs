//! Orientations relative to whole blocks of phrases.

use tolmach_core::PhraseStatistic;
use tolmach_reorder::{BlockOrientationCounts, HierarchicalReordering};

use crate::builtin::feature::{BuiltInFeature, missing_columns};
use crate::component::{Component, Components, Loader, TrainingContext, role};
use crate::{Error, Reordering, TrainingSettings};

impl BuiltInFeature for HierarchicalReordering {
    const NAME: &str = BlockOrientationCounts::NAME;
    const STATISTIC: Option<&dyn PhraseStatistic> = Some(&BlockOrientationCounts);
    type Settings = ();

    fn requested(settings: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(settings.reordering.has(Reordering::Hierarchical).then_some(()))
    }

    fn learn((): &(), context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        in_table(context.components())
    }
}

impl Component for HierarchicalReordering {
    const KIND: &str = "tolmach/hierarchical-reordering";
    type Role = role::SearchFeature;

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        in_table(loader.components())
    }
}

fn in_table(components: &Components) -> Result<HierarchicalReordering, Error> {
    HierarchicalReordering::new(&**components.table())
        .ok_or_else(|| missing_columns(BlockOrientationCounts::NAME))
}
