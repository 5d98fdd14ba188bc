//! Learnt pre-ordering, as a feature.

use tolmach_reorder::Precedence;

use crate::builtin::feature::{BuiltInFeature, Needs};
use crate::component::{Component, Components, Loader, Saver, TrainingContext, role};
use crate::{Error, Reordering, TrainingSettings};

impl BuiltInFeature for Precedence {
    const NAME: &str = "precedence";
    type Settings = ();

    fn requested(settings: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(settings.reordering.has(Reordering::Precedence).then_some(()))
    }

    fn needs((): &()) -> Needs {
        Needs { tags: true, ..Needs::LINKS }
    }

    fn learn((): &(), context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        let model = Self::train(&context.linked_text()?, context.monitor())?;
        Ok(with_any_tagger(model, context.components()))
    }
}

impl Component for Precedence {
    const KIND: &str = "tolmach/precedence";
    type Role = role::SearchFeature;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.sections(|writer, name| self.write_to(writer, name));
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        Ok(with_any_tagger(loader.sections(Self::read_from)?, loader.components()))
    }
}

fn with_any_tagger(model: Precedence, components: &Components) -> Precedence {
    components.tagger().cloned().into_iter().fold(model, Precedence::with_tagger)
}
