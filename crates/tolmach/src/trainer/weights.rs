//! The weights that a translator has until it is tuned.

use tolmach_core::Weights;

use crate::features::{Declaration, FeatureKind, names_of};

/// A feature's own default suits the company of Moses's. In that of the default recipe, where
/// several features tell of the same thing, these are near what tuning finds on most corpora.
pub(super) fn to_start_from(declarations: &[Declaration], distortion_limit: usize) -> Weights {
    use FeatureKind::*;
    let count = |kind| names_of(declarations, kind).count();
    let share = |kind, weight: f32| if count(kind) > 0 { weight } else { 0.0 };
    let (is_like_best, mut weights) = (count(Evidence) > 0, Weights::default());
    for Declaration { kind, name, .. } in declarations {
        let values = match kind {
            ClassModel => vec![0.3 / count(ClassModel) as f32],
            _ if !is_like_best => continue,
            Translation => vec![0.25, 0.25, 0.45, 0.05],
            LexicalReordering(_) if count(HierarchicalReordering) > 0 => vec![0.1; 6],
            // Where wide jumps are usual, each word of one should cost less.
            Distortion => vec![0.3 * 6.0 / distortion_limit.max(6) as f32],
            OperationSequence => vec![0.15],
            LanguageModel => vec![0.4],
            // Every n-gram model prefers fewer words, which this offsets.
            WordPenalty => vec![-0.5 - share(ClassModel, 0.25) - share(OperationSequence, 0.1)],
            PhrasePenalty => vec![0.1],
            _ => continue,
        };
        weights.set(name, values);
    }
    weights
}
