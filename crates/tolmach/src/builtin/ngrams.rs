//! Training and pruning, for the features that have an n-gram model.

use tolmach_core::{Monitor, Text};
use tolmach_io::reduce::Shards;
use tolmach_lm::{NgramModel, NgramPruner, NgramSettings};

use crate::component::Shrinker;
use crate::{Error, TrainingSettings};

/// Drops the n-grams from order 3 up that are seen once.
const THRESHOLDS: [u32; 3] = [0, 0, 1];

/// A model of `text`, pruned and packed as `settings` ask for a corpus of so many `words`.
pub(super) fn train(
    text: Shards<Text>,
    ngrams: &NgramSettings,
    words: usize,
    settings: &TrainingSettings,
    monitor: &Monitor,
) -> Result<NgramModel, Error> {
    let mut ngrams = ngrams.clone();
    if ngrams.prune.is_empty() && settings.prunes(words) {
        ngrams.prune.extend(THRESHOLDS.iter().take(ngrams.order));
    }
    Ok(match settings.prune_threshold {
        Some(threshold) => {
            NgramModel::train_compact(text, &ngrams, threshold, &settings.spill(), monitor)?
        }
        None => NgramModel::train_shards(text, &ngrams, monitor)?,
    })
}

pub(super) fn shrinker(model: &NgramModel) -> Shrinker<NgramModel> {
    match (NgramPruner::new(model), model.clone()) {
        (Ok(pruner), _) => Box::new(move |threshold| pruner.compacted(threshold)),
        (Err(_), only_hashes) => Box::new(move |_| only_hashes.clone()),
    }
}
