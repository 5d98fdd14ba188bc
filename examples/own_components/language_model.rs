//! A language model.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tolmach::component::{SerdeComponent, role};
use tolmach::core::{LanguageModel, Text, Vocabulary, WordId};

/// Before the first word of a sentence, and after the last.
const EDGE: WordId = WordId(u32::MAX - 1);

/// Added to the count of every bigram.
const PSEUDOCOUNT: f32 = 0.01;

/// A bigram model, whose state is the last word.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Bigrams {
    words: Vocabulary,
    contexts: BTreeMap<WordId, f32>,
    bigrams: BTreeMap<(WordId, WordId), f32>,
}

impl Bigrams {
    pub(crate) fn learn(text: &Text) -> Self {
        let mut model = Self { words: text.vocabulary().clone(), ..Self::default() };
        for sentence in text.sentences() {
            for pair in [&[EDGE], sentence, &[EDGE]].concat().windows(2) {
                *model.contexts.entry(pair[0]).or_default() += 1.0;
                *model.bigrams.entry((pair[0], pair[1])).or_default() += 1.0;
            }
        }
        model
    }
}

impl LanguageModel for Bigrams {
    type State = WordId;

    fn word_id(&self, word: &str) -> WordId {
        self.words.id_or_unknown(word)
    }

    fn sentence_start(&self) -> WordId {
        EDGE
    }

    fn no_context(&self) -> WordId {
        WordId::UNKNOWN
    }

    fn score(&self, last: WordId, word: WordId) -> (f32, WordId) {
        let count = self.bigrams.get(&(last, word)).unwrap_or(&0.0) + PSEUDOCOUNT;
        let outcomes = self.words.len() as f32 + 2.0;
        ((count / (self.contexts.get(&last).unwrap_or(&0.0) + PSEUDOCOUNT * outcomes)).ln(), word)
    }

    fn score_end(&self, last: WordId) -> f32 {
        self.score(last, EDGE).0
    }
}

impl SerdeComponent for Bigrams {
    const KIND: &str = "own/bigrams";
    type Role = role::LanguageModel;
}
