//! How often each phrase pair was extracted.

use tolmach_core::PhraseStatistic;
use tolmach_phrase::{Evidence, PairCounts};

use crate::builtin::feature::{BuiltInFeature, missing_columns};
use crate::component::{Component, Components, Loader, TrainingContext, role};
use crate::{Error, TrainingSettings};

impl BuiltInFeature for Evidence {
    const NAME: &str = Evidence::NAME;
    const STATISTIC: Option<&dyn PhraseStatistic> = Some(&PairCounts);
    type Settings = ();

    fn requested(settings: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(settings.evidence.then_some(()))
    }

    fn learn((): &(), context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        in_table(context.components())
    }
}

impl Component for Evidence {
    const KIND: &str = "tolmach/evidence";
    type Role = role::PhraseFeature;

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        in_table(loader.components())
    }
}

fn in_table(components: &Components) -> Result<Evidence, Error> {
    Evidence::new(&**components.table()).ok_or_else(|| missing_columns(Evidence::NAME))
}
