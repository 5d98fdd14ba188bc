//! Any language model as a search feature.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use tolmach_core::search::{CachedModel, Sequences, score_batch, score_sequence};
use tolmach_core::{
    Feature, LanguageModel, PhrasePair, Request, SearchFeature, SearchScorer, Step, Tally,
    TranslationOption, Vocabulary, WordId,
};

/// It wraps [`WordId::UNKNOWN`] round to 1.
const ID_OFFSET: u32 = 2;

/// The log probability of the translation, from the start of the sentence through its end.
#[derive(Debug)]
pub struct LanguageModelFeature<Model> {
    name: String,
    model: Arc<Model>,
    target_vocabulary: Vocabulary,
    /// The model's id for each of those words, plus [`ID_OFFSET`]. It is 0 until it is first
    /// needed, so that a model opens in a time that does not depend on its vocabulary.
    ids: Box<[AtomicU32]>,
}

impl<Model: LanguageModel> LanguageModelFeature<Model> {
    /// The feature `name`, for phrases whose target words are ids in `target_vocabulary`.
    pub fn new(name: &str, model: Arc<Model>, target_vocabulary: &Vocabulary) -> Self {
        let ids = bytemuck::zeroed_slice_box(target_vocabulary.len());
        Self { name: name.to_owned(), model, target_vocabulary: target_vocabulary.clone(), ids }
    }

    /// The log probability of each option's words, without context.
    #[must_use]
    pub fn estimates(&self, options: &[TranslationOption<'_>]) -> Vec<f32> {
        let mut estimates = vec![0.0; options.len()];
        let mut tallies = Vec::from_iter(estimates.chunks_mut(1));
        self.estimate_each(options.iter().map(|option| option.pair), &mut tallies);
        estimates
    }

    fn estimate_each<'a>(
        &self,
        pairs: impl ExactSizeIterator<Item = &'a PhrasePair>,
        tallies: &mut [impl Tally],
    ) {
        let (mut states, phrases) =
            (vec![self.model.no_context(); pairs.len()], self.phrases(pairs));
        score_batch(&*self.model, &mut states, |index| phrases.get(index), tallies);
    }

    #[inline]
    fn id(&self, word: WordId) -> Option<WordId> {
        let known = self.ids.get(word.index())?;
        let mut id = known.load(Relaxed);
        if id == 0 {
            id = self.model.word_id(self.target_vocabulary.word(word)?).0.wrapping_add(ID_OFFSET);
            known.store(id, Relaxed);
        }
        Some(WordId(id.wrapping_sub(ID_OFFSET)))
    }

    fn phrases<'a>(&self, pairs: impl ExactSizeIterator<Item = &'a PhrasePair>) -> Sequences {
        Sequences::new(pairs, |pair, ids| ids.extend(self.words(pair)))
    }

    fn words(&self, pair: &PhrasePair) -> impl Iterator<Item = WordId> {
        let mut unknown = pair.unknown_tokens().map(|token| self.model.word_id(token));
        (pair.target().iter())
            .map(move |&word| self.id(word).or_else(|| unknown.next()).unwrap_or(WordId::UNKNOWN))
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
        self.estimate_each(pairs.iter(), tallies);
    }

    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Scorer {
            model: CachedModel::new(&*self.model, 2 * options.len()),
            options: self.phrases(options.iter().map(|option| option.pair)),
        }
    }
}

struct Scorer<'a, Model: LanguageModel> {
    model: CachedModel<'a, Model>,
    options: Sequences,
}

impl<Model: LanguageModel> SearchScorer for Scorer<'_, Model> {
    type State = Model::State;

    fn start(&self) -> Self::State {
        self.model.model().sentence_start()
    }

    #[inline]
    fn extend(
        &mut self,
        state: Self::State,
        step: &Step<'_>,
        tally: &mut impl Tally,
    ) -> Self::State {
        score_sequence(
            self.model.model(),
            state,
            self.options.get(step.index).iter().copied(),
            tally,
        )
    }

    #[inline]
    fn extend_all(
        &mut self,
        states: &mut [Self::State],
        steps: &[Step<'_>],
        tallies: &mut [impl Tally],
    ) {
        self.model.score_batch(states, |index| self.options.get(steps[index].index), tallies);
    }

    fn finish(&mut self, state: Self::State, tally: &mut impl Tally) {
        tally.add(0, self.model.model().score_end(state));
    }
}
