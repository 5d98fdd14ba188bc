//! Where a translator gets the tags of its source words.

use std::sync::Arc;

use tolmach_core::{Monitor, Tagger, Text};
use tolmach_io::{ModelFile, ModelWriter};
use tolmach_reorder::tag_text;
use tolmach_tag::{PerceptronTagger, WordClasses};

use super::ReorderingSettings;
use crate::Error;

/// Nowhere, if no feature needs them or they come with the text.
#[derive(Clone, Debug, Default)]
pub(crate) enum Tagging {
    #[default]
    None,
    Classes(Arc<WordClasses>),
    Perceptron(Arc<PerceptronTagger>),
}

impl Tagging {
    /// The tags of `source`, and where later ones come from. Failing all else, classes are induced.
    pub(super) fn apply(
        self,
        source: &Text,
        supplied: Option<Text>,
        settings: &ReorderingSettings,
        monitor: &Monitor,
    ) -> Result<(Self, Option<Text>), Error> {
        if !settings.uses_tags() && (supplied.is_some() || self.tagger().is_some()) {
            monitor.warn("none of the reordering models looks at tags");
        }
        let tagging = match self {
            _ if supplied.is_some() || !settings.uses_tags() => return Ok((Self::None, supplied)),
            Self::None => {
                Self::Classes(Arc::new(WordClasses::induce(source, &settings.classes, monitor)?))
            }
            given => given,
        };
        let tags =
            tagging.tagger().map(|tagger| tag_text(source, &*tagger, monitor)).transpose()?;
        Ok((tagging, tags))
    }

    pub(crate) fn tagger(&self) -> Option<Arc<dyn Tagger>> {
        match self.clone() {
            Self::None => None,
            Self::Classes(classes) => Some(classes),
            Self::Perceptron(tagger) => Some(tagger),
        }
    }

    pub(super) fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>) {
        match self {
            Self::None => {}
            Self::Classes(classes) => classes.write_to(writer, "classes"),
            Self::Perceptron(tagger) => tagger.write_to(writer, "tagger"),
        }
    }

    pub(super) fn read_from(file: &ModelFile) -> Result<Self, Error> {
        Ok(if file.has_part("classes") {
            Self::Classes(Arc::new(WordClasses::read_from(file, "classes")?))
        } else if file.has_part("tagger") {
            Self::Perceptron(Arc::new(PerceptronTagger::read_from(file, "tagger")?))
        } else {
            Self::None
        })
    }
}
