//! The weights of a log-linear model.

use serde::{Deserialize, Serialize};

/// Each feature's weights, by name.
///
/// End to end, in order, they line up with [`Translation::features`](crate::Translation::features).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Weights(Vec<(String, Vec<f32>)>);

impl Weights {
    /// The weights of one feature.
    #[must_use]
    pub fn get(&self, feature: &str) -> Option<&[f32]> {
        self.iter().find(|(name, _)| *name == feature).map(|(_, weights)| weights)
    }

    /// Replaces the weights of one feature, or adds the feature at the end.
    pub fn set(&mut self, feature: &str, weights: impl Into<Vec<f32>>) {
        match self.0.iter_mut().find(|(name, _)| name == feature) {
            Some((_, old)) => *old = weights.into(),
            None => self.0.push((feature.to_owned(), weights.into())),
        }
    }

    /// Each feature's name and weights, in order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &[f32])> {
        self.0.iter().map(|(name, weights)| (name.as_str(), weights.as_slice()))
    }

    /// All weights, end to end.
    pub fn values(&self) -> impl Iterator<Item = f32> {
        self.iter().flat_map(|(_, weights)| weights.iter().copied())
    }

    /// Each feature's name and its slice of `values`, which line up with [`values`](Self::values).
    pub fn split<'a>(
        &'a self,
        mut values: &'a [f32],
    ) -> impl Iterator<Item = (&'a str, &'a [f32])> {
        self.iter()
            .map_while(move |(name, weights)| Some((name, values.split_off(..weights.len())?)))
    }

    /// The same features with `values` as their weights, in order. Any left over keep theirs.
    #[must_use]
    pub fn with_values(&self, values: &[f32]) -> Self {
        let mut changed = self.clone();
        let own = changed.0.iter_mut().flat_map(|(_, weights)| weights);
        own.zip(values).for_each(|(weight, &value)| *weight = value);
        changed
    }

    /// These weights, overridden by those in `given`.
    ///
    /// # Errors
    /// If `given` names an unknown feature, or has weights that are too few, too many or not finite.
    pub fn overridden(mut self, given: &Self) -> Result<Self, WeightsError> {
        for (name, values) in given.iter() {
            let Some(needed) = self.get(name).map(<[f32]>::len) else {
                let known = Vec::from_iter(self.iter().map(|(name, _)| name)).join(", ");
                return Err(WeightsError::UnknownFeature { name: name.to_owned(), known });
            };
            if values.len() != needed || !values.iter().all(|value| value.is_finite()) {
                return Err(WeightsError::BadWeights { name: name.to_owned(), needed });
            }
            self.set(name, values);
        }
        Ok(self)
    }

    /// The model score of these feature values.
    #[must_use]
    pub fn dot(&self, features: &[f32]) -> f32 {
        self.values().zip(features).map(|(weight, value)| weight * value).sum()
    }
}

/// Weights that do not fit a model's features.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WeightsError {
    /// They name a feature that is not there.
    #[error("there are weights for `{name}`, but the model's features are: {known}")]
    UnknownFeature {
        /// Its name.
        name: String,
        /// The model's features, with commas between them.
        known: String,
    },

    /// A feature's weights are too few, too many, or not finite.
    #[error("the feature `{name}` needs {needed} finite weights")]
    BadWeights {
        /// The feature.
        name: String,
        /// How many weights it has.
        needed: usize,
    },
}
