//! Classifiers of the jumps into and out of each source word.

use tolmach_reorder::{DiscriminativeDistortion, DiscriminativeSettings};

use crate::builtin::feature::{BuiltInFeature, Needs};
use crate::component::{Component, Components, Loader, Saver, TrainingContext, role};
use crate::{Error, Reordering, TrainingSettings};

impl BuiltInFeature for DiscriminativeDistortion {
    const NAME: &str = "discriminative-distortion";
    type Settings = DiscriminativeSettings;

    fn requested(TrainingSettings { reordering, .. }: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(
            reordering.has(Reordering::Discriminative).then(|| reordering.discriminative.clone()),
        )
    }

    fn check(settings: &Self::Settings) -> Result<(), Error> {
        Ok(settings.check()?)
    }

    fn needs(_: &Self::Settings) -> Needs {
        Needs { intersected_links: true, tags: true, ..Needs::LINKS }
    }

    fn learn(settings: &Self::Settings, context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        let model = Self::train(&context.intersected_text()?, settings, &[], context.monitor())?;
        Ok(with_any_tagger(model, context.components()))
    }
}

impl Component for DiscriminativeDistortion {
    const KIND: &str = "tolmach/discriminative-distortion";
    type Role = role::SearchFeature;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.sections(|writer, name| self.write_to(writer, name));
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        let model = loader.sections(|file, name| Self::read_from(file, name, &[]))?;
        Ok(with_any_tagger(model, loader.components()))
    }
}

fn with_any_tagger(
    model: DiscriminativeDistortion,
    components: &Components,
) -> DiscriminativeDistortion {
    components.tagger().cloned().into_iter().fold(model, DiscriminativeDistortion::with_tagger)
}
