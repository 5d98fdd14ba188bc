//! Training an aligner together with the word classes that it may need.

use tolmach_align::{Aligner, AlignerTrainer, Model};
use tolmach_core::Bitext;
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
