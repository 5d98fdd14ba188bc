//! How a classifier with hashed features sees the source: as common words and tags.

use std::sync::Arc;

use tolmach_core::{Request, Tagger, Vocabulary, WordId};
use tolmach_io::{Error, ModelFile, ModelWriter};

use crate::LinkedText;
use crate::tags::Tags;

/// A rarer word has no features of its own, so that a model learns what to do with unknown ones.
const LEAST_COUNT: u64 = 3;

#[derive(Clone, Debug)]
pub(crate) struct SourceWords {
    common: Vocabulary,
    tag_names: Vocabulary,
    tags: Tags,
}

impl SourceWords {
    pub(crate) fn learn(text: &LinkedText<'_>) -> Self {
        let source = text.bitext.source();
        let counted = source.vocabulary().words().zip(source.frequencies());
        Self {
            common: counted.filter(|word| word.1 >= LEAST_COUNT).map(|word| word.0).collect(),
            tag_names: text.all_tags().map(|tags| tags.vocabulary().clone()).unwrap_or_default(),
            tags: Tags::default(),
        }
    }

    pub(crate) fn with_tagger(self, tagger: Arc<dyn Tagger>) -> Self {
        Self { tags: Tags::by(tagger), ..self }
    }

    /// The ids of each word and its tag.
    pub(crate) fn ids(&self, tokens: &[&str], tags: &[&str]) -> Vec<[WordId; 2]> {
        let tag = |at: usize| self.tag_names.id_or_unknown(tags.get(at).unwrap_or(&""));
        (0..).zip(tokens).map(|(at, word)| [self.common.id_or_unknown(word), tag(at)]).collect()
    }

    pub(crate) fn of_request(&self, request: &Request<'_>) -> Vec<[WordId; 2]> {
        self.ids(request.tokens, &self.tags.of(request))
    }

    pub(crate) fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        writer.vocabulary(&format!("{name}/words"), &self.common);
        writer.vocabulary(&format!("{name}/tags"), &self.tag_names);
    }

    pub(crate) fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        Ok(Self {
            common: file.vocabulary(&format!("{name}/words"))?,
            tag_names: file.vocabulary(&format!("{name}/tags"))?,
            tags: Tags::default(),
        })
    }
}
