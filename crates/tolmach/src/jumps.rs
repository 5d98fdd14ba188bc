//! Training and studying jump models, with the word classes that they need.

use tolmach_core::{Alignment, Bitext, Monitor};
use tolmach_reorder::{
    Condition, JumpModel, JumpSettings, JumpSmoothing, JumpStudy, JumpTrainer, LinkedText, tag_text,
};
use tolmach_tag::{ClassSettings, WordClasses};

use crate::Error;

/// About this many pairs, and at most a ninth, are held out to fit a jump model's weights.
const DEVELOPMENT_PAIRS: usize = 1000;

/// [`JumpStudy::run`], with word classes that are induced from the training pairs.
///
/// # Errors
/// If the links do not fit the pairs, the study cannot be run on them, or it is cancelled.
pub fn study_jumps(
    bitext: &Bitext,
    links: &[Alignment],
    hold_out_every: usize,
    word: Option<&str>,
    monitor: &Monitor,
) -> Result<JumpStudy, Error> {
    let text = LinkedText::new(bitext, links)?;
    let training =
        bitext.source().select((0..bitext.len()).filter(|pair| pair % hold_out_every.max(1) > 1));
    let classes = WordClasses::induce(&training, &ClassSettings::default(), monitor)?;
    let tags = tag_text(bitext.source(), &classes, monitor)?;
    Ok(JumpStudy::run(&text.with_tags(&tags)?, hold_out_every, word, monitor)?)
}

/// The probability of a jump given the source's length, learned from `links`, for
/// [`AlignerTrainer::with_jumps`](tolmach_align::AlignerTrainer::with_jumps).
///
/// # Errors
/// If the links do not fit the pairs.
pub fn jumps_by_length(
    bitext: &Bitext,
    links: &[Alignment],
) -> Result<impl Fn(usize, isize) -> f64 + use<>, Error> {
    let settings = JumpSettings::new(JumpSmoothing::BackOff, &[&[Condition::SourceLength]]);
    let model = train(&LinkedText::new(bitext, links)?, &settings)?;
    Ok(move |length, jump| model.probability(jump, Some(length), None))
}

pub(crate) fn train(text: &LinkedText<'_>, settings: &JumpSettings) -> Result<JumpModel, Error> {
    // Odd, because a corpus may alternate between two kinds of line.
    let spacing = (text.len() / DEVELOPMENT_PAIRS).max(9) | 1;
    let [training, development] = [false, true]
        .map(|is_held| text.select(|pair| (pair + 1).is_multiple_of(spacing) == is_held));
    Ok(JumpTrainer::new(&training, &development).train(settings)?)
}
