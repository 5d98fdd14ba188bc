//! What a translation is scored by.

use tolmach_core::Weights;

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
}

pub(super) const COUNT: usize = Value::Prohibited as usize + 1;

/// What an unknown word or a prohibited join costs.
pub(super) const FORBIDDING: f32 = -100.0;

/// The name, the default weights, and whether they may be tuned.
const DECLARED: [(&str, &[f32], bool); 8] = [
    ("block-translation", &[0.2, 1.0], true),
    ("adhesion", &[0.2], true),
    ("correlation", &[0.15, 0.6], true),
    ("joins", &[0.5, 0.45], true),
    ("word-penalty", &[0.3], true),
    ("block-penalty", &[1.4], true),
    ("unknown-word-penalty", &[1.0], false),
    ("prohibited", &[1.0], false),
];

pub(super) fn default_weights() -> Weights {
    let mut weights = Weights::default();
    DECLARED.iter().for_each(|&(name, values, _)| weights.set(name, values));
    weights
}

pub(super) fn is_tunable(feature: &str) -> bool {
    DECLARED.iter().any(|&(name, _, is_tunable)| is_tunable && name == feature)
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
