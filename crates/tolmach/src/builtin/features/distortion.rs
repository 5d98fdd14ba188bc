//! The cost of the distance that a phrase jumps.

use serde::{Deserialize, Serialize};
use tolmach_decode::FeatureSet;
use tolmach_reorder::{FutureDistortion, LinearDistortion};

use crate::builtin::feature::{BuiltInFeature, StartWeights};
use crate::component::{
    Component, Components, FeatureBuilder, Loader, Saver, TrainingContext, role,
};
use crate::{Error, Reordering, TrainingSettings};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Distortion {
    Linear,
    /// Linear, with the future cost of jumping back to a gap.
    #[default]
    Future,
    /// The same, and it also counts a jump to the end of the sentence.
    FutureToEnd,
}

impl BuiltInFeature for Distortion {
    const NAME: &str = "distortion";
    type Settings = Self;

    fn requested(TrainingSettings { reordering, .. }: &TrainingSettings) -> Vec<Self> {
        if reordering.has(Reordering::Future) {
            vec![if reordering.end_jump { Self::FutureToEnd } else { Self::Future }]
        } else {
            Vec::from_iter(reordering.has(Reordering::Linear).then_some(Self::Linear))
        }
    }

    fn learn(settings: &Self, _: &mut TrainingContext<'_>) -> Result<Self, Error> {
        Ok(*settings)
    }

    fn start_weights(start: &mut StartWeights<'_>) -> Option<Vec<f32>> {
        // Where wide jumps are usual, each word of a jump should cost less.
        let weight = 0.3 * 6.0 / start.distortion_limit.max(6) as f32;
        let is_future = **start.components.find::<Self>()? == Self::Future;
        start.if_like_best(&[weight]).filter(|_| is_future)
    }
}

impl Component for Distortion {
    const KIND: &str = "tolmach/distortion";
    type Role = role::FeatureBuilder;

    fn save(&self, saver: &mut Saver<'_>) -> Result<(), Error> {
        saver.settings(self)
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        loader.settings()
    }
}

impl FeatureBuilder for Distortion {
    fn add_to(&self, features: FeatureSet, _: &str, _: &Components) -> Result<FeatureSet, Error> {
        Ok(match self {
            Self::Linear => features.with_search_feature(LinearDistortion),
            Self::Future => features.with_search_feature(FutureDistortion::default()),
            Self::FutureToEnd => {
                features.with_search_feature(FutureDistortion::with_end_jump(true))
            }
        })
    }
}
