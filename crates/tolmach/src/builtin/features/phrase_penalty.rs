//! The number of phrases.

use tolmach_decode::PhrasePenalty;

use crate::builtin::feature::BuiltInFeature;
use crate::component::{Component, Loader, TrainingContext, role};
use crate::{Error, TrainingSettings};

impl BuiltInFeature for PhrasePenalty {
    const NAME: &str = "phrase-penalty";
    const START_WEIGHTS: &[f32] = &[0.1];
    type Settings = ();

    fn requested(_: &TrainingSettings) -> Vec<()> {
        vec![()]
    }

    fn learn((): &(), _: &mut TrainingContext<'_>) -> Result<Self, Error> {
        Ok(Self)
    }
}

impl Component for PhrasePenalty {
    const KIND: &str = "tolmach/phrase-penalty";
    type Role = role::PhraseFeature;

    fn load(_: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self)
    }
}
