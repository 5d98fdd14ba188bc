//! Any language model as a search feature.

use std::sync::Arc;

use tolmach_core::search::{Sequences, score_batch, score_sequence};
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

    fn phrases<'a>(&self, pairs: impl ExactSizeIterator<Item = &'a PhrasePair>) -> Sequences {
        Sequences::new(pairs, |pair, ids| ids.extend(self.words(pair)))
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

impl<Model: LanguageModel> Feature for LanguageModelFeature<Model> {
    fn name(&self) -> &str {
        &self.name
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.5]
    }
}

impl<Model: LanguageModel> SearchFeature for LanguageModelFeature<Model> {
    fn estimate(&self, _: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        score_sequence(&*self.model, self.model.no_context(), self.words(pair), tally);
    }

    fn estimate_all(&self, _: &[WordId], pairs: &[PhrasePair], tallies: &mut [impl Tally]) {
        let (phrases, mut states) =
            (self.phrases(pairs.iter()), vec![self.model.no_context(); pairs.len()]);
        score_batch(&*self.model, &mut states, |index| phrases.get(index), tallies);
    }

    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Scorer {
            model: &*self.model,
            options: self.phrases(options.iter().map(|option| option.pair)),
        }
    }
}

struct Scorer<'a, Model> {
    model: &'a Model,
    options: Sequences,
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
        score_sequence(self.model, state, self.options.get(step.index).iter().copied(), tally)
    }

    #[inline]
    fn extend_all(
        &mut self,
        states: &mut [Self::State],
        steps: &[Step<'_>],
        tallies: &mut [impl Tally],
    ) {
        score_batch(self.model, states, |index| self.options.get(steps[index].index), tallies);
    }

    fn finish(&mut self, state: Self::State, tally: &mut impl Tally) {
        tally.add(0, self.model.score_end(state));
    }
}
