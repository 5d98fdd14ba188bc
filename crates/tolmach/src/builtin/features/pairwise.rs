//! Models of each move's two ends together.

use tolmach_reorder::{PairwiseDistortion, PairwiseSettings};

use crate::builtin::feature::{BuiltInFeature, Needs};
use crate::component::{Component, Components, Loader, Saver, TrainingContext, role};
use crate::{Error, Reordering, TrainingSettings};

impl BuiltInFeature for PairwiseDistortion {
    const NAME: &str = "pairwise-distortion";
    type Settings = PairwiseSettings;

    fn requested(TrainingSettings { reordering, .. }: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(reordering.has(Reordering::Pairwise).then(|| reordering.pairwise.clone()))
    }

    fn check(settings: &Self::Settings) -> Result<(), Error> {
        Ok(settings.check()?)
    }

    fn needs(_: &Self::Settings) -> Needs {
        Needs { tags: true, ..Needs::LINKS }
    }

    fn learn(settings: &Self::Settings, context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        let model = Self::train(&context.linked_text()?, settings, context.monitor())?;
        Ok(with_any_tagger(model, context.components()))
    }
}

impl Component for PairwiseDistortion {
    const KIND: &str = "tolmach/pairwise-distortion";
    type Role = role::SearchFeature;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.sections(|writer, name| self.write_to(writer, name));
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        Ok(with_any_tagger(loader.sections(Self::read_from)?, loader.components()))
    }
}

fn with_any_tagger(model: PairwiseDistortion, components: &Components) -> PairwiseDistortion {
    components.tagger().cloned().into_iter().fold(model, PairwiseDistortion::with_tagger)
}
