//! Any language model as a search feature.

use std::sync::Arc;

use tolmach_core::{
    Feature, LanguageModel, PhrasePair, Request, SearchFeature, SearchScorer, Step, Tally,
    TranslationOption, Vocabulary, WordId,
};

/// The log probability of the translation, from the start of the sentence through its end.
#[derive(Debug)]
pub struct LanguageModelFeature<Model> {
    name: String,
    model: Arc<Model>,
    /// The model's id for each word of the phrase table.
    ids: Vec<WordId>,
}

impl<Model: LanguageModel> LanguageModelFeature<Model> {
    /// The feature `name`, for phrases whose target words are ids in `target_vocabulary`.
    pub fn new(name: &str, model: Arc<Model>, target_vocabulary: &Vocabulary) -> Self {
        let ids = target_vocabulary.words().map(|word| model.word_id(word)).collect();
        Self { name: name.to_owned(), model, ids }
    }

    fn words(&self, pair: &PhrasePair) -> impl Iterator<Item = WordId> {
        let mut unknown = pair.unknown_tokens().map(|token| self.model.word_id(token));
        (pair.target().iter()).map(move |word| {
            self.ids
                .get(word.index())
                .copied()
                .or_else(|| unknown.next())
                .unwrap_or(WordId::UNKNOWN)
        })
    }
}

#[inline]
fn walk<Model: LanguageModel>(
    model: &Model,
    mut state: Model::State,
    words: impl Iterator<Item = WordId>,
    tally: &mut impl Tally,
) -> Model::State {
    let mut total = 0.0;
    for word in words {
        let (score, next) = model.score(state, word);
        total += score;
        state = next;
    }
    tally.add(0, total);
    state
}

impl<Model: LanguageModel> Feature for LanguageModelFeature<Model> {
    fn name(&self) -> &str {
        &self.name
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.5]
    }
}

impl<Model: LanguageModel> SearchFeature for LanguageModelFeature<Model> {
    fn estimate(&self, pair: &PhrasePair, tally: &mut impl Tally) {
        walk(&*self.model, self.model.no_context(), self.words(pair), tally);
    }

    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        let (mut words, mut starts) = (Vec::new(), vec![0]);
        for option in options {
            words.extend(self.words(option.pair));
            starts.push(words.len());
        }
        Scorer { model: &*self.model, words, starts }
    }
}

struct Scorer<'a, Model> {
    model: &'a Model,
    /// Each option's words in the model's ids, end to end.
    words: Vec<WordId>,
    starts: Vec<usize>,
}

impl<Model: LanguageModel> SearchScorer for Scorer<'_, Model> {
    type State = Model::State;

    fn start(&self) -> Self::State {
        self.model.sentence_start()
    }

    #[inline]
    fn extend(
        &mut self,
        state: Self::State,
        step: &Step<'_>,
        tally: &mut impl Tally,
    ) -> Self::State {
        let words = &self.words[self.starts[step.index]..self.starts[step.index + 1]];
        walk(self.model, state, words.iter().copied(), tally)
    }

    fn finish(&mut self, state: Self::State, tally: &mut impl Tally) {
        tally.add(0, self.model.score_end(state));
    }
}
