//! The weights that tuning may change, as a point for the optimisers to move.

use std::iter::repeat_n;

use tolmach_core::Tunable;

use crate::Error;

pub(crate) struct FreeWeights {
    /// For each of the decoder's weights, its value if it is to stay.
    held: Vec<Option<f32>>,
    /// Whether a feature that could be tuned is held, so that the size of the others matters.
    pub(crate) is_anchored: bool,
    /// What a point is measured in, since the optimisers' steps suit one of size 1.
    unit: f32,
}

impl FreeWeights {
    pub(crate) fn new(decoder: &dyn Tunable, fixed: &[String]) -> Result<Self, Error> {
        let weights = decoder.weights();
        if let Some(name) = fixed.iter().find(|name| weights.get(name).is_none()) {
            return Err(Error::Settings(format!(
                "`{name}` is to stay fixed, but the decoder has no such feature"
            )));
        }
        let is_held = |name: &str| !decoder.is_tunable(name) || fixed.iter().any(|one| one == name);
        let held = weights.iter().flat_map(|(name, own)| repeat_n(is_held(name), own.len()));
        let held = held.zip(weights.values()).map(|(is_held, weight)| is_held.then_some(weight));
        let is_anchored = fixed.iter().any(|name| decoder.is_tunable(name));
        let mut free = Self { held: held.collect(), is_anchored, unit: 1.0 };
        let size: f32 = free.among(weights.values()).map(f32::abs).sum();
        if is_anchored && size > 0.0 {
            free.unit = size;
        }
        Ok(free)
    }

    /// Those of `values`, one for each of the decoder's weights, that belong to a free weight.
    pub(crate) fn among(&self, values: impl IntoIterator<Item = f32>) -> impl Iterator<Item = f32> {
        values
            .into_iter()
            .zip(&self.held)
            .filter(|(_, held)| held.is_none())
            .map(|(value, _)| value)
    }

    pub(crate) fn point(&self, weights: impl IntoIterator<Item = f32>) -> Vec<f32> {
        self.among(weights).map(|weight| weight / self.unit).collect()
    }

    /// All of the decoder's weights at `point`.
    pub(crate) fn weights(&self, point: &[f32]) -> Vec<f32> {
        let mut free = point.iter().map(|weight| weight * self.unit);
        self.held.iter().filter_map(|held| held.or_else(|| free.next())).collect()
    }

    /// What the held weights add to a score.
    pub(crate) fn offset(&self, features: &[f32]) -> f32 {
        let products =
            self.held.iter().zip(features).filter_map(|(&held, value)| Some(held? * value));
        products.sum::<f32>() / self.unit
    }
}
