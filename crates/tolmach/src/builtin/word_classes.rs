//! Induced classes of source words, for features that need tags when there is no tagger.

use tolmach_tag::WordClasses;

use super::in_sections::stored_in_sections;
use crate::Error;
use crate::component::TrainingContext;

stored_in_sections!(WordClasses, "tolmach/word-classes", Tagger);

pub(crate) fn learn(context: &TrainingContext<'_>) -> Result<WordClasses, Error> {
    let settings = &context.settings().reordering.classes;
    Ok(WordClasses::induce(context.whole()?.bitext.source(), settings, context.monitor())?)
}
