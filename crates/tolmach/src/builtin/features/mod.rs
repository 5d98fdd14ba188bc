//! The built-in features. To add one, write its file and list it in [`ALL`].

mod class_model;
mod discriminative;
mod distortion;
mod distortion_counts;
mod evidence;
mod gaussian_jump;
mod guess;
mod hierarchical;
#[cfg(feature = "neural")]
mod joint_model;
mod jump;
mod language_model;
mod lexical;
mod operations;
mod pairwise;
mod phrase_penalty;
mod polynomial;
mod precedence;
mod translation;
mod transliteration;
mod unknown_word_penalty;
mod word_list;
mod word_penalty;

use super::feature::FeatureType;
pub(crate) use distortion::Distortion;
pub(crate) use lexical::LexicalOrientations;

/// In the order of their weights, which is also the order in which they are trained.
pub(crate) const ALL: &[FeatureType] = &[
    FeatureType::of::<tolmach_phrase::TableScores>(),
    FeatureType::of::<tolmach_phrase::Evidence>(),
    FeatureType::of::<tolmach_phrase::Guess>(),
    FeatureType::of::<tolmach_phrase::Transliteration>(),
    FeatureType::of::<lexical::LexicalOrientations>(),
    FeatureType::of::<tolmach_reorder::HierarchicalReordering>(),
    FeatureType::of::<distortion::Distortion>(),
    FeatureType::of::<polynomial::Degree>(),
    FeatureType::of::<tolmach_reorder::DistortionCounts>(),
    FeatureType::of::<tolmach_reorder::DiscriminativeDistortion>(),
    FeatureType::of::<tolmach_reorder::PairwiseDistortion>(),
    FeatureType::of::<tolmach_reorder::JumpModel>(),
    FeatureType::of::<tolmach_reorder::GaussianJumps>(),
    FeatureType::of::<tolmach_reorder::Precedence>(),
    #[cfg(feature = "neural")]
    FeatureType::of::<tolmach_neural::JointModel>(),
    FeatureType::of::<operations::OperationModel>(),
    FeatureType::of::<tolmach_lm::NgramModel>(),
    FeatureType::of::<class_model::ClassLanguageModel>(),
    FeatureType::of::<tolmach_decode::WordList>(),
    FeatureType::of::<tolmach_decode::WordPenalty>(),
    FeatureType::of::<tolmach_decode::PhrasePenalty>(),
    FeatureType::of::<tolmach_decode::UnknownWordPenalty>(),
];
