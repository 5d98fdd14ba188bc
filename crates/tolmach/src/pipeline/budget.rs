//! Passing the memory budget to the stages that can spill to disk.

use tolmach_core::{Monitor, Text};
use tolmach_corpus::ParallelCorpus;
use tolmach_io::Thousands;

use crate::TrainingSettings;

/// The memory for what cannot spill: ids, links, an order of n-grams, and the finished models.
const LEAST_BYTES_PER_WORD: usize = 50;

/// `settings`, with a budget for each stage that lacks one. `texts` are all the training text.
pub(super) fn shared_out(
    mut settings: TrainingSettings,
    corpus: &ParallelCorpus,
    texts: [&Text; 3],
    monitor: &Monitor,
) -> TrainingSettings {
    let Some(budget) = settings.memory else { return settings };
    let lines: usize = corpus.pairs().map(|(source, target)| source.len() + target.len()).sum();
    let TrainingSettings { aligner, channel, phrases, .. } = &mut settings;
    for stage in [&mut aligner.memory, &mut channel.memory, &mut phrases.memory] {
        stage.get_or_insert(budget.saturating_sub(lines));
    }
    let words: usize = texts.iter().map(|text| text.words().len()).sum();
    let least = lines + LEAST_BYTES_PER_WORD * words;
    if budget < least {
        monitor.warn(&format!(
            "this corpus needs about {} MB that cannot spill to disk, which is over the budget",
            Thousands(least.div_ceil(1 << 20))
        ));
    }
    settings
}
