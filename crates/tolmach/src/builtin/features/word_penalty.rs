//! The number of target words.

use tolmach_decode::WordPenalty;

use crate::builtin::feature::{BuiltInFeature, StartWeights};
use crate::component::{Component, Loader, TrainingContext, role};
use crate::{Error, TrainingSettings};

impl BuiltInFeature for WordPenalty {
    const NAME: &str = "word-penalty";
    type Settings = ();

    fn requested(_: &TrainingSettings) -> Vec<()> {
        vec![()]
    }

    fn learn((): &(), _: &mut TrainingContext<'_>) -> Result<Self, Error> {
        Ok(Self)
    }

    fn start_weights(start: &mut StartWeights<'_>) -> Option<Vec<f32>> {
        start.if_like_best(&[(-0.5 - start.word_bonus) as f32])
    }
}

impl Component for WordPenalty {
    const KIND: &str = "tolmach/word-penalty";
    type Role = role::PhraseFeature;

    fn load(_: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self)
    }
}
