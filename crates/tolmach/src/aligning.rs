//! Training an aligner together with the word classes, the encoder and the reference links that it
//! may need.

use std::sync::Arc;

use tolmach_align::{Aligner, AlignerTrainer, AnyAligner, Model};
use tolmach_core::{Bitext, GoldAlignment, WordSimilarity};
use tolmach_tag::{ClassSettings, WordClasses};

use crate::Error;

/// Runs `trainer`, and if its schedule has Model 4, first induces 50 word classes for each side.
///
/// # Errors
/// If a setting is out of range, or training is cancelled.
pub fn train_aligner(trainer: AlignerTrainer<'_>, bitext: &Bitext) -> Result<Aligner, Error> {
    trainer.settings().check()?;
    if trainer.settings().schedule.iter().all(|stage| stage.model != Model::Ibm4) {
        return Ok(trainer.train(bitext)?);
    }
    let induce = |text| WordClasses::induce(text, &ClassSettings::default(), trainer.monitor());
    let (source, target) = (induce(bitext.source())?, induce(bitext.target())?);
    Ok(trainer.with_classes(&source, &target).train(bitext)?)
}

/// As [`train_aligner`], and then guided by `similarity` and fitted to the reference links of some
/// pairs, if those are given. It also trains on any of those pairs that `bitext` lacks.
///
/// # Errors
/// As for [`train_aligner`], [`AnyAligner::new`] and [`AnyAligner::fitted`].
pub fn train_any_aligner(
    trainer: AlignerTrainer<'_>,
    bitext: &Bitext,
    similarity: Option<Arc<dyn WordSimilarity>>,
    gold: Option<(&Bitext, &[GoldAlignment])>,
) -> Result<AnyAligner, Error> {
    let monitor = trainer.monitor().clone();
    let with_gold = gold.and_then(|(pairs, _)| bitext.including(pairs));
    let aligner = train_aligner(trainer, with_gold.as_ref().unwrap_or(bitext))?;
    let aligner = AnyAligner::new(aligner, similarity)?;
    let Some((pairs, links)) = gold else { return Ok(aligner) };
    Ok(aligner.fitted(pairs, links, &monitor)?)
}
