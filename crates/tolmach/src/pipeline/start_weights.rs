//! The weights that tuning starts from.

use tolmach_core::Weights;

use crate::builtin::{PlannedFeature, StartWeights};
use crate::component::Parts;
use crate::settings::JOINT_MODEL;

/// The joint model and the learnt word order take over much of what these features measure. These are
/// near the mean of the weights that tuning then finds on our development sets.
const THOROUGH_WEIGHTS: [(&str, &[f32]); 11] = [
    ("translation", &[0.5, 0.3, 0.3, -0.25]),
    ("evidence", &[-0.1, -0.2, 0.0, -0.03, 0.1]),
    ("lexical-reordering", &[0.1, 0.05, 0.0, 0.15, 0.0, 0.1]),
    ("hierarchical-reordering", &[0.17, 0.2, 0.05, 0.17, 0.2, 0.1, 0.1, 0.2]),
    ("distortion", &[-0.05]),
    (JOINT_MODEL, &[0.5, 0.25, 0.2, 0.15, 0.0]),
    ("operation-sequence", &[0.1]),
    ("language-model", &[0.45]),
    ("class-model", &[0.35]),
    ("word-penalty", &[-0.65]),
    ("phrase-penalty", &[0.05]),
];

/// The same for a model of characters.
const CHARACTER_WEIGHTS: [(&str, &[f32]); 8] = [
    ("translation", &[0.4, 0.1, 0.3, -0.1]),
    ("evidence", &[-0.6, -0.7, 0.0, 0.05, 0.1]),
    (JOINT_MODEL, &[0.35, 0.15, 0.0, 0.0, 0.15]),
    ("operation-sequence", &[0.4]),
    ("language-model", &[0.7]),
    ("word-list", &[1.2, 0.2]),
    ("word-penalty", &[-0.85]),
    ("phrase-penalty", &[-0.1]),
];

/// The weights of the built-in features before tuning.
pub(super) fn start_weights(
    plan: &[PlannedFeature],
    parts: &Parts,
    distortion_limit: usize,
) -> Weights {
    let mut start =
        StartWeights { components: parts.components(), distortion_limit, word_bonus: 0.0 };
    let mut weights = Weights::default();
    for feature in plan.iter().filter(|feature| (feature.is_supported)(parts.components())) {
        if let Some(values) = (feature.start_weights)(&mut start) {
            weights.set(&feature.name, values);
        }
    }
    let usual = parts.components().features().default_weights();
    let has = |name: &str| usual.get(name).is_some();
    let tuned: &[_] = match has(JOINT_MODEL) {
        true if has("precedence") => &THOROUGH_WEIGHTS,
        true if has("word-list") => &CHARACTER_WEIGHTS,
        _ => &[],
    };
    for (name, values) in tuned {
        if usual.get(name).is_some_and(|own| own.len() == values.len()) {
            weights.set(name, values.to_vec());
        }
    }
    weights
}
