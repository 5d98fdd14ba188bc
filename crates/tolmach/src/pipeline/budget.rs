//! Passing the memory budget to the stages.

use tolmach_core::Monitor;

use crate::TrainingSettings;

/// Tuning, and the least that the stages work in, take about this much.
const LEAST_MEGABYTES: usize = 200;

/// `settings`, with a budget for each stage that lacks one.
pub(super) fn shared_out(mut settings: TrainingSettings, monitor: &Monitor) -> TrainingSettings {
    let Some(budget) = settings.memory else { return settings };
    let TrainingSettings { aligner, channel, phrases, .. } = &mut settings;
    for stage in [&mut aligner.memory, &mut channel.memory, &mut phrases.memory] {
        stage.get_or_insert(budget);
    }
    if budget < LEAST_MEGABYTES << 20 {
        monitor.warn(&format!(
            "training and tuning can need about {LEAST_MEGABYTES} MB, which is over the budget"
        ));
    }
    if settings.max_size.is_some() {
        monitor
            .warn("fitting a size needs the whole model in memory, which may go over the budget");
    }
    settings
}
