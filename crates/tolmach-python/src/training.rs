//! Training a translator.

use std::path::PathBuf;

use pyo3::prelude::*;
use tolmach::reduce::Checkpoints;
use tolmach::{Recipe, Trainer};

use crate::components::Callbacks;
use crate::corpus::Corpus;
use crate::errors::Result;
use crate::input::{Text, json, named};
use crate::metrics::Metric;
use crate::running::{Progress, run};
use crate::translator::Translator;

#[pyfunction]
#[expect(clippy::too_many_arguments, reason = "they are Python's")]
pub(crate) fn train(
    py: Python<'_>,
    corpus: &Corpus,
    dev: Option<&Corpus>,
    recipe: &str,
    settings: &str,
    lm_text: Text,
    word_list: Text,
    callbacks: &Callbacks,
    metric: Option<&Metric>,
    checkpoint: Option<PathBuf>,
    progress: Progress<'_>,
) -> Result<Translator> {
    let mut settings = named::<Recipe>(recipe)?.settings().overridden(&json(settings)?)?;
    settings.check()?;
    run(py, &progress, |monitor| {
        let sharding = &settings.sharding();
        let (corpus, languages) = corpus.shards(sharding, |shard| shard, monitor)?;
        for (own, found) in settings.languages.iter_mut().zip(languages) {
            *own = found.or(own.take());
        }
        let mut trainer = callbacks
            .add_to(Trainer::new(settings).with_monitor(monitor.clone()))
            .with_checkpoints(checkpoint.map(Checkpoints::in_folder).unwrap_or_default())
            .with_language_model_shards(lm_text.into_shards(sharding)?)
            .with_word_list(word_list.lines()?.into_owned());
        if let Some(dev) = dev {
            trainer = trainer.with_development_set((*dev.read(monitor)?).clone());
        }
        if let Some(metric) = metric {
            trainer = trainer.with_metric(metric.until_cancelled(monitor));
        }
        Ok(Translator(trainer.train_shards(corpus)?))
    })
}
