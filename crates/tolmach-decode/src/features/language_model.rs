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

/// Phrases in the model's ids, end to end.
struct Phrases {
    words: Vec<WordId>,
    starts: Vec<u32>,
}

impl Phrases {
    fn new<'a>(
        feature: &LanguageModelFeature<impl LanguageModel>,
        pairs: impl ExactSizeIterator<Item = &'a PhrasePair>,
    ) -> Self {
        let mut phrases = Self {
            words: Vec::with_capacity(4 * pairs.len()),
            starts: Vec::with_capacity(pairs.len() + 1),
        };
        phrases.starts.push(0);
        for pair in pairs {
            phrases.words.extend(feature.words(pair));
            phrases.starts.push(phrases.words.len() as u32);
        }
        phrases
    }

    #[inline]
    fn get(&self, index: usize) -> &[WordId] {
        &self.words[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}

/// Walks many phrases abreast, a word at a time. No query then waits for the one before it, so the
/// processor overlaps their cache misses.
#[inline]
fn walk_all<'a, Model: LanguageModel>(
    model: &Model,
    states: &mut [Model::State],
    phrase: impl Fn(usize) -> &'a [WordId],
    tallies: &mut [impl Tally],
) {
    let mut walking = Vec::from_iter((0..states.len()).map(|index| (index, phrase(index))));
    walking.retain(|(_, words)| !words.is_empty());
    while !walking.is_empty() {
        let mut unfinished = 0;
        for turn in 0..walking.len() {
            let (index, words) = walking[turn];
            let (score, next) = model.score(states[index], words[0]);
            tallies[index].add(0, score);
            states[index] = next;
            // Written in any case, because a branch on a phrase's length cannot be predicted.
            walking[unfinished] = (index, &words[1..]);
            unfinished += usize::from(words.len() > 1);
        }
        walking.truncate(unfinished);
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
    fn estimate(&self, pair: &PhrasePair, tally: &mut impl Tally) {
        walk(&*self.model, self.model.no_context(), self.words(pair), tally);
    }

    fn estimate_all(&self, pairs: &[PhrasePair], tallies: &mut [impl Tally]) {
        let (phrases, mut states) =
            (Phrases::new(self, pairs.iter()), vec![self.model.no_context(); pairs.len()]);
        walk_all(&*self.model, &mut states, |index| phrases.get(index), tallies);
    }

    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Scorer {
            model: &*self.model,
            options: Phrases::new(self, options.iter().map(|option| option.pair)),
        }
    }
}

struct Scorer<'a, Model> {
    model: &'a Model,
    options: Phrases,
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
        walk(self.model, state, self.options.get(step.index).iter().copied(), tally)
    }

    #[inline]
    fn extend_all(
        &mut self,
        states: &mut [Self::State],
        steps: &[Step<'_>],
        tallies: &mut [impl Tally],
    ) {
        walk_all(self.model, states, |index| self.options.get(steps[index].index), tallies);
    }

    fn finish(&mut self, state: Self::State, tally: &mut impl Tally) {
        tally.add(0, self.model.score_end(state));
    }
}
