//! Models that go on learning.

mod journal;
mod pairs;
mod showing;

use tolmach::{ParallelCorpus, Trainer, TrainingSettings, Translator};

/// The model-written sample of the quickstart.
fn sample() -> ParallelCorpus {
    let lines = include_str!("../../../../examples/quickstart/sample.tsv").lines();
    ParallelCorpus::from_pairs(lines.filter_map(|line| line.split_once('\t')))
}

fn train(adjust: impl FnOnce(&mut TrainingSettings)) -> Translator {
    let mut settings = TrainingSettings::default();
    settings.updatable = true;
    adjust(&mut settings);
    Trainer::new(settings).train(&sample()).unwrap()
}

/// A new copy of one model, which is trained once.
fn updatable() -> Translator {
    static BYTES: std::sync::LazyLock<Vec<u8>> =
        std::sync::LazyLock::new(|| train(|_| {}).to_bytes());
    Translator::from_bytes(&BYTES).unwrap()
}
