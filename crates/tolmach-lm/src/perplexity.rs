//! The perplexity of a language model on a text.

use tolmach_core::{LanguageModel, WordId};

/// A running total of a model's scores over sentences. Each sentence's end counts as a token.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Perplexity {
    /// The number of tokens scored.
    pub tokens: usize,
    /// How many of them the model does not know.
    pub unknown: usize,
    /// The natural logarithm of the probability of all the sentences.
    pub log_probability: f64,
    unknown_log_probability: f64,
}

impl Perplexity {
    /// Adds a sentence, and gives the natural logarithm of its probability.
    pub fn add<'a>(
        &mut self,
        model: &impl LanguageModel,
        tokens: impl IntoIterator<Item = &'a str>,
    ) -> f64 {
        let mut state = model.sentence_start();
        let mut sentence = 0.0;
        for word in tokens.into_iter().map(|token| model.word_id(token)) {
            let (score, next) = model.score(state, word);
            if word == WordId::UNKNOWN {
                self.unknown += 1;
                self.unknown_log_probability += f64::from(score);
            }
            self.tokens += 1;
            sentence += f64::from(score);
            state = next;
        }
        sentence += f64::from(model.score_end(state));
        self.tokens += 1;
        self.log_probability += sentence;
        sentence
    }

    /// The perplexity per token.
    #[must_use]
    pub fn of_all_words(&self) -> f64 {
        (-self.log_probability / self.tokens.max(1) as f64).exp()
    }

    /// The perplexity with unknown words left out.
    #[must_use]
    pub fn of_known_words(&self) -> f64 {
        let known = self.tokens.saturating_sub(self.unknown).max(1);
        ((self.unknown_log_probability - self.log_probability) / known as f64).exp()
    }
}
