//! IBM Model 3 or 4, for the word decoders.

use tolmach_align::{AlignerTrainer, Channel};

use super::in_sections::stored_in_sections;
use crate::component::TrainingContext;
use crate::{Error, train_aligner};

stored_in_sections!(Channel, "tolmach/channel", Data);

pub(crate) fn learn(context: &TrainingContext<'_>) -> Result<Channel, Error> {
    let trainer = AlignerTrainer::new(context.settings().channel.clone())
        .with_monitor(context.monitor().clone());
    let bitext = &context.whole()?.bitext;
    Ok(Channel::new(train_aligner(trainer, bitext)?, bitext)?)
}
