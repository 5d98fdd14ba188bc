//! What a translation is scored by.

use tolmach_core::Weights;

use crate::BlockModel;

/// In the order of [`DECLARED`].
#[derive(Clone, Copy)]
pub(super) enum Value {
    SourceGivenTarget,
    TargetGivenSource,
    Adhesion,
    Bonds,
    Contexts,
    Disagreements,
    Repairs,
    Words,
    Blocks,
    Unknown,
    Prohibited,
    SourceWordsGivenTarget,
    TargetWordsGivenSource,
}

pub(super) const COUNT: usize = Value::TargetWordsGivenSource as usize + 1;

/// What an unknown word or a prohibited join costs.
pub(super) const FORBIDDING: f32 = -100.0;

/// The name, the weights with the paper's pairings, and those with anchors.
const DECLARED: [(&str, &[f32], &[f32]); 9] = [
    ("block-translation", &[0.2, 1.0], &[0.3, 1.0]),
    ("adhesion", &[0.2], &[0.07]),
    ("correlation", &[0.15, 0.6], &[0.42, 0.34]),
    ("joins", &[0.5, 0.45], &[1.35, 0.3]),
    ("word-penalty", &[0.3], &[0.85]),
    ("block-penalty", &[1.4], &[0.06]),
    ("unknown-word-penalty", &[1.0], &[1.0]),
    ("prohibited", &[1.0], &[1.0]),
    ("word-translation", &[], &[0.14, 0.64]),
];

pub(super) fn default_weights(model: &BlockModel) -> Weights {
    weights_for(model.is_anchored())
}

fn weights_for(is_anchored: bool) -> Weights {
    let mut weights = Weights::default();
    for (name, plain, anchored) in DECLARED {
        let values = if is_anchored { anchored } else { plain };
        if !values.is_empty() {
            weights.set(name, values);
        }
    }
    weights
}

pub(super) fn paper_weights() -> Weights {
    let mut weights = weights_for(false).with_values(&[0.0; Value::Unknown as usize]);
    weights.set("block-translation", [0.0, 1.0]);
    weights.set("adhesion", [1.0]);
    weights
}

pub(super) fn is_tunable(feature: &str) -> bool {
    DECLARED.iter().any(|&(name, ..)| name == feature)
        && !["unknown-word-penalty", "prohibited"].contains(&feature)
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Values(pub(super) [f32; COUNT]);

impl Values {
    pub(super) fn add(&mut self, which: Value, amount: f32) {
        self.0[which as usize] += amount;
    }

    pub(super) fn get(&self, which: Value) -> f32 {
        self.0[which as usize]
    }

    pub(super) fn add_all(&mut self, other: &Self, times: f32) {
        self.0.iter_mut().zip(other.0).for_each(|(sum, value)| *sum += times * value);
    }

    pub(super) fn dot(&self, weights: &Self) -> f32 {
        self.0.iter().zip(weights.0).map(|(value, weight)| value * weight).sum()
    }
}
