//! A model's components, as other components see them.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use tolmach_core::{BlankTokenizer, PhraseTable, Tagger, Tokenizer};
use tolmach_decode::FeatureSet;
use tolmach_phrase::Table;

/// The names of a model's tokenisers. The first serves both sides if there is no second.
pub(crate) const TOKENIZER: &str = "tokenizer";
pub(crate) const TARGET_TOKENIZER: &str = "target-tokenizer";

type UnigramScore = dyn Fn(&str) -> f32 + Send + Sync;

/// The components of a model. While a model is trained or opened, it has only those that come
/// before the current one.
pub struct Components {
    pub(super) tokenizer: Arc<dyn Tokenizer>,
    pub(super) target_tokenizer: Option<Arc<dyn Tokenizer>>,
    pub(super) tagger: Option<Arc<dyn Tagger>>,
    pub(super) table: Arc<dyn PhraseTable>,
    pub(super) features: FeatureSet,
    /// From the first language model.
    pub(super) unigram_score: Option<Box<UnigramScore>>,
    /// Each name, and the component as an `Arc` of its own type.
    pub(super) values: Vec<(String, Box<dyn Any + Send + Sync>)>,
}

impl Components {
    pub(super) fn empty() -> Self {
        Self {
            tokenizer: Arc::new(BlankTokenizer),
            target_tokenizer: None,
            tagger: None,
            table: Arc::new(Table::default()),
            features: FeatureSet::default(),
            unigram_score: None,
            values: Vec::new(),
        }
    }

    /// The tokeniser of the source language.
    #[must_use]
    pub fn tokenizer(&self) -> &Arc<dyn Tokenizer> {
        &self.tokenizer
    }

    /// The tokeniser of the target language, which is often the same one.
    #[must_use]
    pub fn target_tokenizer(&self) -> &Arc<dyn Tokenizer> {
        self.target_tokenizer.as_ref().unwrap_or(&self.tokenizer)
    }

    /// The tagger of source words, if there is one.
    #[must_use]
    pub fn tagger(&self) -> Option<&Arc<dyn Tagger>> {
        self.tagger.as_ref()
    }

    /// The phrase table that decoders use. Features get word ids from its vocabularies.
    #[must_use]
    pub fn table(&self) -> &Arc<dyn PhraseTable> {
        &self.table
    }

    /// The features, in the order of their weights.
    #[must_use]
    pub fn features(&self) -> &FeatureSet {
        &self.features
    }

    /// The component with this name, if it has the type `T`.
    #[must_use]
    pub fn get<T: Any>(&self, name: &str) -> Option<&Arc<T>> {
        self.values.iter().find(|(known, _)| known == name)?.1.downcast_ref()
    }

    /// The first component of the type `T`.
    #[must_use]
    pub fn find<T: Any>(&self) -> Option<&Arc<T>> {
        self.all().next()
    }

    /// Every component of the type `T`, in order.
    pub fn all<T: Any>(&self) -> impl Iterator<Item = &Arc<T>> {
        self.values.iter().filter_map(|(_, value)| value.downcast_ref())
    }

    /// The log probability of a target word without context, or 0 with no language model.
    pub(crate) fn unigram_score(&self, word: &str) -> f32 {
        self.unigram_score.as_ref().map_or(0.0, |score| score(word))
    }
}

impl fmt::Debug for Components {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.values.iter().map(|(name, _)| name)).finish()
    }
}
