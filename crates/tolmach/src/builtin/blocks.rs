//! The block model, which serves the block decoder in both directions.

use tolmach_blocks::BlockModel;

use super::in_sections::stored_in_sections;
use crate::Error;
use crate::component::TrainingContext;

stored_in_sections!(BlockModel, "tolmach/blocks", Data);

pub(crate) fn learn(
    context: &TrainingContext<'_>,
    cognates: &[(String, String)],
) -> Result<BlockModel, Error> {
    let cognates = Vec::from_iter(cognates.iter().map(|(source, target)| (&**source, &**target)));
    let (settings, bitext) = (context.settings(), &*context.whole()?.bitext);
    let spill = settings.phrases.spill(bitext);
    Ok(BlockModel::train_within(&spill, bitext, &cognates, &settings.blocks, context.monitor())?)
}
