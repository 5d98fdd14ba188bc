//! Language models over word classes, which can use long contexts where n-grams of words are too
//! sparse.

use std::{fmt, sync::Arc};

use tolmach_core::{LanguageModel, Monitor, Tagger, Text, WordId};
use tolmach_io::reduce::Shards;

use crate::{Error, NgramModel, NgramState};

/// Scores the sequence of the words' classes, and not which word of its class each is.
///
/// A word's class is the tag that it gets alone.
pub struct ClassModel {
    tagger: Arc<dyn Tagger>,
    ngrams: NgramModel,
    /// By tag.
    ids: Vec<WordId>,
}

impl ClassModel {
    /// What the n-grams are to be trained on: `text` with each word replaced by its class.
    pub fn training_text(text: &Text, tagger: &dyn Tagger) -> Text {
        let names = tagger.tag_names();
        text.map_words(|word| class_of(word, tagger, &names).map_or("", String::as_str))
    }

    /// The same for a text in shards.
    ///
    /// # Errors
    /// [`Error::Io`] if the disk or the cluster fails.
    pub fn training_shards(
        text: Shards<Text>,
        tagger: &dyn Tagger,
        monitor: &Monitor,
    ) -> Result<Shards<Text>, Error> {
        let names = tagger.tag_names();
        Ok(text.map_words(
            |word, _| class_of(word, tagger, &names).cloned().unwrap_or_default().into(),
            monitor,
        )?)
    }

    /// The model of `ngrams`, which were trained on the [classes](Self::training_text) of `tagger`.
    pub fn new(tagger: Arc<dyn Tagger>, ngrams: NgramModel) -> Self {
        let ids = tagger.tag_names().iter().map(|name| ngrams.word_id(name)).collect();
        Self { tagger, ngrams, ids }
    }

    /// Its n-grams of classes.
    #[must_use]
    pub fn ngrams(&self) -> &NgramModel {
        &self.ngrams
    }
}

fn class_of<'a, T>(word: &str, tagger: &dyn Tagger, by_tag: &'a [T]) -> Option<&'a T> {
    by_tag.get(usize::from(tagger.tag(&[word]).first()?.0))
}

impl LanguageModel for ClassModel {
    type State = NgramState;

    fn word_id(&self, word: &str) -> WordId {
        class_of(word, &*self.tagger, &self.ids).copied().unwrap_or(WordId::UNKNOWN)
    }

    fn sentence_start(&self) -> NgramState {
        self.ngrams.sentence_start()
    }

    fn no_context(&self) -> NgramState {
        self.ngrams.no_context()
    }

    #[inline]
    fn score(&self, state: NgramState, class: WordId) -> (f32, NgramState) {
        self.ngrams.score(state, class)
    }

    #[inline]
    fn score_all(&self, states: &mut [NgramState], classes: &[WordId], scores: &mut [f32]) {
        self.ngrams.score_all(states, classes, scores);
    }

    #[inline]
    fn score_end(&self, state: NgramState) -> f32 {
        self.ngrams.score_end(state)
    }
}

impl fmt::Debug for ClassModel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("ClassModel").field("ngrams", &self.ngrams).finish_non_exhaustive()
    }
}
