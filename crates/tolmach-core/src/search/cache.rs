//! Remembering a language model's recent answers.

use std::fmt;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::batch::{ROUND, in_rounds};
use crate::{LanguageModel, Tally, WordId};

/// The most answers to remember. More would not fit a core's own cache.
const MOST_SLOTS: usize = 1 << 13;

/// A language model with a small cache. One sentence's search asks most of its queries many times.
pub struct CachedModel<'a, Model: LanguageModel> {
    model: &'a Model,
    /// A power of two of them. Each query has one place, and replaces whatever is there.
    slots: Vec<Slot<Model::State>>,
}

#[derive(Clone, Copy)]
struct Slot<State> {
    query: (State, WordId),
    answer: (f32, State),
}

impl<'a, Model: LanguageModel> CachedModel<'a, Model> {
    /// With room for about this many distinct queries.
    pub fn new(model: &'a Model, queries: usize) -> Self {
        // A true answer serves as the empty slot.
        let query = (model.no_context(), WordId::UNKNOWN);
        let slot = Slot { query, answer: model.score(query.0, query.1) };
        Self { model, slots: vec![slot; queries.min(MOST_SLOTS).next_power_of_two()] }
    }

    /// The model.
    #[must_use]
    pub fn model(&self) -> &'a Model {
        self.model
    }

    /// As [`LanguageModel::score`].
    #[inline]
    pub fn score(&mut self, state: Model::State, word: WordId) -> (f32, Model::State) {
        let query = (state, word);
        let slot = self.slot(query);
        if slot.query == query {
            return slot.answer;
        }
        let answer = self.model.score(state, word);
        *self.slot(query) = Slot { query, answer };
        answer
    }

    #[inline]
    fn slot(&mut self, query: (Model::State, WordId)) -> &mut Slot<Model::State> {
        let place = FixedState::default().hash_one(query) as usize & (self.slots.len() - 1);
        &mut self.slots[place]
    }

    /// As [`LanguageModel::score_all`], for at most [`ROUND`] queries.
    #[inline]
    fn score_round(&mut self, states: &mut [Model::State], words: &[WordId], scores: &mut [f32]) {
        let (mut from, mut missing, mut count) = ([states[0]; ROUND], [words[0]; ROUND], 0);
        for query in states.iter().copied().zip(words.iter().copied()) {
            // The slot is claimed at once, so that a repeat in this round is not a miss.
            let is_new = std::mem::replace(&mut self.slot(query).query, query) != query;
            (from[count], missing[count]) = query;
            count += usize::from(is_new);
        }
        let mut next = from;
        self.model.score_all(&mut next[..count], &missing[..count], &mut scores[..count]);
        for index in 0..count {
            let query = (from[index], missing[index]);
            *self.slot(query) = Slot { query, answer: (scores[index], next[index]) };
        }
        for ((state, &word), score) in states.iter_mut().zip(words).zip(scores) {
            (*score, *state) = self.score(*state, word);
        }
    }

    /// As [`score_batch`](super::score_batch).
    #[inline]
    pub fn score_batch<'w>(
        &mut self,
        states: &mut [Model::State],
        sequence: impl Fn(usize) -> &'w [WordId],
        tallies: &mut [impl Tally],
    ) {
        in_rounds(
            |states, words, scores| self.score_round(states, words, scores),
            states,
            sequence,
            tallies,
        );
    }
}

impl<Model: LanguageModel> fmt::Debug for CachedModel<'_, Model> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("CachedModel").field("slots", &self.slots.len()).finish_non_exhaustive()
    }
}
