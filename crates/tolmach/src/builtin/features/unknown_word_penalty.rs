//! The number of unknown words.

use tolmach_decode::UnknownWordPenalty;

use crate::builtin::feature::BuiltInFeature;
use crate::component::{Component, Loader, TrainingContext, role};
use crate::{Error, TrainingSettings};

impl BuiltInFeature for UnknownWordPenalty {
    const NAME: &str = "unknown-word-penalty";
    type Settings = ();

    fn requested(_: &TrainingSettings) -> Vec<()> {
        vec![()]
    }

    fn learn((): &(), _: &mut TrainingContext<'_>) -> Result<Self, Error> {
        Ok(Self)
    }
}

impl Component for UnknownWordPenalty {
    const KIND: &str = "tolmach/unknown-word-penalty";
    type Role = role::PhraseFeature;

    fn load(_: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self)
    }
}
