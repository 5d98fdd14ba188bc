//! The relative frequency of each class of jump.

use tolmach_reorder::DistortionCounts;

use crate::builtin::feature::{BuiltInFeature, Needs};
use crate::component::{Component, Loader, Saver, TrainingContext, role};
use crate::{Error, Reordering, TrainingSettings};

impl BuiltInFeature for DistortionCounts {
    const NAME: &str = "distortion-counts";
    type Settings = ();

    fn requested(settings: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(settings.reordering.has(Reordering::Counts).then_some(()))
    }

    fn needs((): &()) -> Needs {
        Needs { intersected_links: true, ..Needs::LINKS }
    }

    fn learn((): &(), context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        Ok(Self::train(&context.intersected_text()?))
    }
}

impl Component for DistortionCounts {
    const KIND: &str = "tolmach/distortion-counts";
    type Role = role::SearchFeature;

    fn save(&self, saver: &mut Saver<'_>) -> Result<(), Error> {
        saver.value("counts", self)
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        loader.value("counts")
    }
}
