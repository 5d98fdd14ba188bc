//! Language models, as state machines.

use std::hash::Hash;

use crate::WordId;

/// Scores a word in a state, and gives the next state.
///
/// Scores are natural logarithms of probabilities.
pub trait LanguageModel: Send + Sync {
    /// The context that later scores depend on. With fewer states, more hypotheses recombine.
    type State: Copy + Eq + Hash;

    /// The model's own id for `word`, or [`WordId::UNKNOWN`].
    fn word_id(&self, word: &str) -> WordId;

    /// The state at the start of a sentence.
    fn sentence_start(&self) -> Self::State;

    /// The state with an empty context.
    fn no_context(&self) -> Self::State;

    /// The score of `word` in `state`, and the state after it.
    fn score(&self, state: Self::State, word: WordId) -> (f32, Self::State);

    /// As [`score`](Self::score) for each state and word, for a model that can do many faster than
    /// one at a time. Each state is replaced by the one after it, and each score is filled in.
    #[inline]
    fn score_all(&self, states: &mut [Self::State], words: &[WordId], scores: &mut [f32]) {
        for ((state, &word), score) in states.iter_mut().zip(words).zip(scores) {
            (*score, *state) = self.score(*state, word);
        }
    }

    /// The score of ending the sentence in `state`.
    fn score_end(&self, state: Self::State) -> f32;

    /// The score of a whole sentence, its end included.
    fn score_sentence(&self, tokens: &[&str]) -> f64 {
        let mut state = self.sentence_start();
        let mut total = 0.0;
        for token in tokens {
            let (score, next) = self.score(state, self.word_id(token));
            total += f64::from(score);
            state = next;
        }
        total + f64::from(self.score_end(state))
    }
}
