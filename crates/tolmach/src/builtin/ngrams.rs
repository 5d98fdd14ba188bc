//! Pruning, for the features that train an n-gram model.

use tolmach_lm::{NgramModel, NgramPruner, NgramSettings};

use crate::TrainingSettings;
use crate::component::Shrinker;

/// Drops the n-grams from order 3 up that are seen once.
const THRESHOLDS: [u32; 3] = [0, 0, 1];

/// `ngrams`, with pruning if they have none and `settings` ask for it in a text of so many `words`.
pub(super) fn pruned(
    ngrams: &NgramSettings,
    words: usize,
    settings: &TrainingSettings,
) -> NgramSettings {
    let mut ngrams = ngrams.clone();
    if ngrams.prune.is_empty() && settings.prunes(words) {
        ngrams.prune.extend(THRESHOLDS.iter().take(ngrams.order));
    }
    ngrams
}

pub(super) fn shrinker(model: &NgramModel) -> Shrinker<NgramModel> {
    match (NgramPruner::new(model), model.clone()) {
        (Ok(pruner), _) => Box::new(move |threshold| pruner.compacted(threshold)),
        (Err(_), only_hashes) => Box::new(move |_| only_hashes.clone()),
    }
}
