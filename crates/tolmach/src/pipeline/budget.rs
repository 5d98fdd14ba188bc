//! Passing the memory budget to the stages.

use tolmach_core::Monitor;
use tolmach_io::Thousands;

use crate::TrainingSettings;

/// For each target word, about how many bytes are resident while the phrase table is built and packed,
/// with and without the long phrases that are seen once. Its index and its pools do not spill.
const EXACT_BYTES_PER_WORD: usize = 450;
const PRUNED_BYTES_PER_WORD: usize = 55;

/// `settings`, with a budget for each stage that lacks one.
pub(super) fn shared_out(
    mut settings: TrainingSettings,
    target_words: usize,
    monitor: &Monitor,
) -> TrainingSettings {
    let Some(budget) = settings.memory else { return settings };
    let TrainingSettings { aligner, channel, phrases, .. } = &mut settings;
    for stage in [&mut aligner.memory, &mut channel.memory, &mut phrases.memory] {
        stage.get_or_insert(budget);
    }
    let is_pruned = settings.prunes(target_words);
    let least = target_words * if is_pruned { PRUNED_BYTES_PER_WORD } else { EXACT_BYTES_PER_WORD };
    if budget < least {
        monitor.warn(&format!(
            "the model of this corpus needs about {} MB while it is built, which is over the budget",
            Thousands(least.div_ceil(1 << 20))
        ));
    }
    settings
}
