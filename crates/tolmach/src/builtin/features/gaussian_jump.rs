//! The probability of each link's jump, under a fixed Gaussian.

use tolmach_reorder::GaussianJumps;

use crate::builtin::feature::BuiltInFeature;
use crate::component::{Component, Loader, TrainingContext, role};
use crate::{Error, Reordering, TrainingSettings};

impl BuiltInFeature for GaussianJumps {
    const NAME: &str = "gaussian-jump";
    type Settings = ();

    fn requested(settings: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(settings.reordering.has(Reordering::Gaussian).then_some(()))
    }

    fn learn((): &(), _: &mut TrainingContext<'_>) -> Result<Self, Error> {
        Ok(Self)
    }
}

impl Component for GaussianJumps {
    const KIND: &str = "tolmach/gaussian-jump";
    type Role = role::SearchFeature;

    fn load(_: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self)
    }
}
