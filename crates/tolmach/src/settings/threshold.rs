//! How much to prune by default.

/// A model of a source text of up to this many words is not pruned.
const UNPRUNED_WORDS: usize = 600_000;

/// What an entry must be worth over the whole of a large text. Half of it is asked at this many
/// words more.
const LEAST_WORTH: f32 = 0.17;
const HALFWAY_WORDS: f32 = 600_000.0;

/// The default [threshold](crate::TrainingSettings::prune_threshold) for a source text of this size.
pub(crate) fn default_threshold(source_words: usize) -> f32 {
    let more = source_words.saturating_sub(UNPRUNED_WORDS) as f32;
    LEAST_WORTH * more / (more + HALFWAY_WORDS) / source_words.max(1) as f32
}
