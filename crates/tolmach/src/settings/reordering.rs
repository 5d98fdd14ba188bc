//! Which reordering models a translator has.

use std::str::FromStr;

use serde::de::{IntoDeserializer, value};
use serde::{Deserialize, Serialize};
use tolmach_lm::NgramSettings;
use tolmach_reorder::{
    DiscriminativeSettings, JumpSettings, PairwiseSettings, PolynomialDistortion,
};
use tolmach_tag::ClassSettings;

use crate::Error;

/// A reordering model. It parses from its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Reordering {
    /// [`LinearDistortion`](tolmach_reorder::LinearDistortion), unless `Future` takes its place.
    Linear,
    /// [`FutureDistortion`](tolmach_reorder::FutureDistortion).
    Future,
    /// [`PolynomialDistortion`].
    Polynomial,
    /// [`DistortionCounts`](tolmach_reorder::DistortionCounts).
    Counts,
    /// [`JumpFeature`](tolmach_reorder::JumpFeature).
    Jump,
    /// [`GaussianJumps`](tolmach_reorder::GaussianJumps).
    Gaussian,
    /// [`LexicalReordering`](tolmach_reorder::LexicalReordering).
    Lexical,
    /// [`HierarchicalReordering`](tolmach_reorder::HierarchicalReordering).
    Hierarchical,
    /// [`DiscriminativeDistortion`](tolmach_reorder::DiscriminativeDistortion).
    Discriminative,
    /// [`OperationSequence`](tolmach_reorder::OperationSequence).
    Operations,
    /// [`PairwiseDistortion`](tolmach_reorder::PairwiseDistortion).
    Pairwise,
    /// [`Precedence`](tolmach_reorder::Precedence).
    Precedence,
}

impl FromStr for Reordering {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::deserialize(name.into_deserializer())
            .map_err(|problem: value::Error| Error::Settings(problem.to_string()))
    }
}

/// The reordering models to train, and how.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReorderingSettings {
    /// In any order. The default is `Future` and `Lexical`, which score as Moses does.
    pub models: Vec<Reordering>,
    /// Whether `Future` also counts a jump to the end of the sentence.
    pub end_jump: bool,
    /// The degree of `Polynomial`, above 0 and at most 4. The default is 1.5.
    pub degree: f32,
    /// The conditions and smoothing of `Jump`.
    pub jump: JumpSettings,
    /// The classifiers of `Discriminative`.
    pub discriminative: DiscriminativeSettings,
    /// Whether `Counts` and `Discriminative` learn only from the links that both directions of the
    /// aligner find, as they do by default. Links that are given are used as they are.
    pub intersect: bool,
    /// The word classes to use as tags, when there is no tagger and the text has no tags.
    pub classes: ClassSettings,
    /// The n-grams of `Operations`. The default is order 5.
    pub operations: NgramSettings,
    /// The training of `Pairwise`.
    pub pairwise: PairwiseSettings,
}

impl Default for ReorderingSettings {
    fn default() -> Self {
        Self {
            models: vec![Reordering::Future, Reordering::Lexical],
            end_jump: false,
            degree: 1.5,
            jump: JumpSettings::default(),
            discriminative: DiscriminativeSettings::default(),
            intersect: true,
            classes: ClassSettings::default(),
            operations: NgramSettings::default(),
            pairwise: PairwiseSettings::default(),
        }
    }
}

impl ReorderingSettings {
    /// Checks the settings, as training does first.
    ///
    /// # Errors
    /// If one is out of its range.
    pub fn check(&self) -> Result<(), Error> {
        polynomial_distortion(self.degree)?;
        self.jump.check()?;
        self.operations.check()?;
        self.discriminative.check()?;
        self.pairwise.check()?;
        Ok(self.classes.check()?)
    }

    pub(crate) fn has(&self, model: Reordering) -> bool {
        self.models.contains(&model)
    }
}

pub(crate) fn polynomial_distortion(degree: f32) -> Result<PolynomialDistortion, Error> {
    let problem = "the degree of distortion must be above 0 and at most 4";
    PolynomialDistortion::new(degree).ok_or_else(|| Error::Settings(problem.to_owned()))
}
