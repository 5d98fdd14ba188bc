//! How much to prune by default.

/// A model of a source text of up to this many words is not pruned.
const UNPRUNED_WORDS: usize = 600_000;

/// What an entry must be worth over the whole text, at a million words more. That grows as the
/// cube root of the further words, so that models grow more slowly than their corpora.
const LEAST_WORTH: f32 = 0.085;

/// The default [threshold](crate::TrainingSettings::prune_threshold) for a source text of this size.
pub(crate) fn default_threshold(source_words: usize) -> f32 {
    let millions = source_words.saturating_sub(UNPRUNED_WORDS) as f32 / 1e6;
    LEAST_WORTH * millions.cbrt() / source_words.max(1) as f32
}
