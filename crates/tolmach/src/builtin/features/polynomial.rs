//! A power of the distance that a phrase jumps.

use serde::{Deserialize, Serialize};
use tolmach_decode::FeatureSet;

use crate::builtin::feature::BuiltInFeature;
use crate::component::{
    Component, Components, FeatureBuilder, Loader, Saver, TrainingContext, role,
};
use crate::settings::polynomial_distortion;
use crate::{Error, Reordering, ReorderingSettings, TrainingSettings};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Degree(f32);

impl Default for Degree {
    fn default() -> Self {
        Self(ReorderingSettings::default().degree)
    }
}

impl BuiltInFeature for Degree {
    const NAME: &str = "polynomial-distortion";
    type Settings = Self;

    fn requested(TrainingSettings { reordering, .. }: &TrainingSettings) -> Vec<Self> {
        Vec::from_iter(reordering.has(Reordering::Polynomial).then_some(Self(reordering.degree)))
    }

    fn check(degree: &Self) -> Result<(), Error> {
        polynomial_distortion(degree.0).map(drop)
    }

    fn learn(degree: &Self, _: &mut TrainingContext<'_>) -> Result<Self, Error> {
        Ok(*degree)
    }
}

impl Component for Degree {
    const KIND: &str = "tolmach/polynomial-distortion";
    type Role = role::FeatureBuilder;

    fn save(&self, saver: &mut Saver<'_>) -> Result<(), Error> {
        saver.settings(self)
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        loader.settings()
    }
}

impl FeatureBuilder for Degree {
    fn add_to(&self, features: FeatureSet, _: &str, _: &Components) -> Result<FeatureSet, Error> {
        Ok(features.with_search_feature(polynomial_distortion(self.0)?))
    }
}
