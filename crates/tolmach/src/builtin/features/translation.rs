//! The phrase table's translation probabilities and lexical weights.

use tolmach_phrase::{Table, TableScores};

use crate::builtin::feature::{BuiltInFeature, StartWeights, missing_columns};
use crate::component::{Component, Components, Loader, TrainingContext, role};
use crate::{Error, TrainingSettings};

impl BuiltInFeature for TableScores {
    const NAME: &str = Table::TRANSLATION;
    const START_WEIGHTS: &[f32] = &[0.25, 0.25, 0.45, 0.05];
    type Settings = ();

    fn requested(_: &TrainingSettings) -> Vec<()> {
        vec![()]
    }

    fn is_supported(components: &Components) -> bool {
        components.table().columns(Self::NAME).is_some()
    }

    fn learn((): &(), context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        in_table(context.components(), Self::NAME)
    }

    fn start_weights(start: &mut StartWeights<'_>) -> Option<Vec<f32>> {
        // A table from outside may have another number of scores.
        let width = start.components.table().columns(Self::NAME)?.len();
        start.if_like_best(Self::START_WEIGHTS).filter(|weights| weights.len() == width)
    }
}

impl Component for TableScores {
    const KIND: &str = "tolmach/table-scores";
    type Role = role::PhraseFeature;

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        in_table(loader.components(), loader.name())
    }
}

fn in_table(components: &Components, name: &str) -> Result<TableScores, Error> {
    TableScores::new(&**components.table(), name).ok_or_else(|| missing_columns(name))
}
