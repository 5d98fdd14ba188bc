//! Training an aligner together with the word classes, the encoder and the reference links that it
//! may need.

use std::sync::Arc;

use tolmach_align::{Aligner, AlignerTrainer, AnyAligner, Model};
use tolmach_core::{Bitext, GoldAlignment, WordSimilarity};
use tolmach_io::reduce::{Sharding, Shards};
use tolmach_tag::{ClassSettings, WordClasses};

use crate::Error;

/// Runs `trainer`, and if its schedule has Model 4, first induces 50 word classes for each side.
///
/// # Errors
/// If a setting is out of range, or training is cancelled.
pub fn train_aligner(trainer: AlignerTrainer<'_>, bitext: &Bitext) -> Result<Aligner, Error> {
    let corpus = Sharding::within(trainer.settings().memory, None).bitext(bitext)?;
    train_aligner_on_shards(trainer, &corpus)
}

/// The same, for a corpus in shards.
///
/// # Errors
/// As for [`train_aligner`], or if the disk or the cluster fails.
pub fn train_aligner_on_shards(
    trainer: AlignerTrainer<'_>,
    corpus: &Shards<Bitext>,
) -> Result<Aligner, Error> {
    trainer.settings().check()?;
    if trainer.settings().schedule.iter().all(|stage| stage.model != Model::Ibm4) {
        return Ok(trainer.train_shards(corpus)?);
    }
    let (settings, monitor) = (&ClassSettings::default(), trainer.monitor());
    let induce = |side| WordClasses::induce_shards(&corpus.side(side, monitor)?, settings, monitor);
    let (source, target) = (induce(0)?, induce(1)?);
    Ok(trainer.with_classes(&source, &target).train_shards(corpus)?)
}

/// As [`train_aligner_on_shards`], and then guided by `similarity` and fitted to the reference links of
/// some pairs, if those are given. It also trains on any of those pairs that `corpus` lacks, and gathers
/// `corpus` in memory to find them.
///
/// # Errors
/// As for [`train_aligner_on_shards`], [`AnyAligner::new`] and [`AnyAligner::fitted`].
pub fn train_any_aligner(
    trainer: AlignerTrainer<'_>,
    corpus: &Shards<Bitext>,
    similarity: Option<Arc<dyn WordSimilarity>>,
    gold: Option<(&Bitext, &[GoldAlignment])>,
) -> Result<AnyAligner, Error> {
    let monitor = trainer.monitor().clone();
    let whole = gold.map(|_| corpus.clone().gather(Bitext::append)).transpose()?;
    let aligner = match whole.zip(gold).and_then(|(whole, (pairs, _))| whole.including(pairs)) {
        Some(with_gold) => train_aligner(trainer, &with_gold)?,
        None => train_aligner_on_shards(trainer, corpus)?,
    };
    let aligner = AnyAligner::new(aligner, similarity)?;
    let Some((pairs, links)) = gold else { return Ok(aligner) };
    Ok(aligner.fitted(pairs, links, &monitor)?)
}
