//! What a model expects next: its likeliest words, and sentences drawn at random.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tolmach_core::{LanguageModel, WordId};

use crate::{Error, NgramModel, NgramState};

/// What may come next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction<'a> {
    /// `None` is the end of the sentence.
    pub word: Option<&'a str>,
    /// Its probability.
    pub probability: f64,
}

/// How to draw sentences from an [`NgramModel`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SamplingSettings {
    /// Probabilities are raised to the power of 1 over this. The default is 1, and 0 always takes the
    /// likeliest word.
    pub temperature: f64,
    /// The most words to draw for one sentence. The default is 100.
    pub max_words: usize,
    /// The same seed gives the same sentences.
    pub seed: u64,
}

impl Default for SamplingSettings {
    fn default() -> Self {
        Self { temperature: 1.0, max_words: 100, seed: 1 }
    }
}

impl NgramModel {
    /// The `count` likeliest continuations of a sentence that begins with `start`, best first.
    ///
    /// It scores every word, so its time grows with the vocabulary.
    ///
    /// ```
    /// # use tolmach_core::{Monitor, Text};
    /// # use tolmach_lm::{NgramModel, NgramSettings};
    /// let text = Text::from_tokenized(["the cat sat", "the cat sat", "a cat ran"]);
    /// let model = NgramModel::train(&text, &NgramSettings::of_order(3), &Monitor::default())?;
    /// assert_eq!(model.next_words(&["the", "cat"], 1)[0].word, Some("sat"));
    /// # Ok::<(), tolmach_lm::Error>(())
    /// ```
    #[must_use]
    pub fn next_words(&self, start: &[&str], count: usize) -> Vec<Prediction<'_>> {
        let mut ranked = Vec::from_iter((0..).zip(self.next_scores(self.state_after(start))));
        let best_first = |a: &(u32, f32), b: &(u32, f32)| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0));
        if count < ranked.len() {
            ranked.select_nth_unstable_by(count, best_first);
            ranked.truncate(count);
        }
        ranked.sort_unstable_by(best_first);
        let predict = |(id, score): (u32, f32)| Prediction {
            word: self.vocabulary.word(WordId(id)),
            probability: f64::from(score).exp(),
        };
        ranked.into_iter().map(predict).collect()
    }

    /// Endlessly many random continuations of `start`. The unknown word is never drawn.
    ///
    /// # Errors
    /// [`Error::Settings`] if the temperature is negative or not a number.
    pub fn sample<'a>(
        &'a self,
        start: &[&str],
        settings: &SamplingSettings,
    ) -> Result<impl Iterator<Item = Vec<&'a str>> + use<'a>, Error> {
        let SamplingSettings { temperature, max_words, seed } = *settings;
        if !(0.0..=f64::MAX).contains(&temperature) {
            return Err(Error::Settings("the temperature must be a number from 0".to_owned()));
        }
        let (start, mut random) =
            (self.state_after(start), Xoshiro256PlusPlus::seed_from_u64(seed));
        Ok(std::iter::repeat_with(move || {
            let mut state = start;
            let next_word = || {
                let id = WordId(draw(&self.next_scores(state), temperature, random.random()));
                state = self.score(state, id).1;
                self.vocabulary.word(id)
            };
            std::iter::from_fn(next_word).take(max_words).collect()
        }))
    }

    fn state_after(&self, start: &[&str]) -> NgramState {
        let step = |state, word: &&str| self.score(state, self.word_id(word)).1;
        start.iter().fold(self.sentence_start(), step)
    }

    /// The score of each word by its id, and then that of the end.
    fn next_scores(&self, state: NgramState) -> Vec<f32> {
        let ids = (0..self.vocabulary.len() as u32).into_par_iter().with_min_len(1 << 12);
        let words = ids.map(|id| self.score(state, WordId(id)).0);
        words.chain([self.score_end(state)]).collect()
    }
}

/// The index that a `uniform` number from 0 to 1 chooses.
fn draw(scores: &[f32], temperature: f64, uniform: f64) -> u32 {
    let best = scores.iter().copied().fold(f32::MIN, f32::max);
    let mut total = 0.0;
    let cumulative = Vec::from_iter(scores.iter().map(|&score| {
        total += (f64::from(score - best) / temperature.max(f64::MIN_POSITIVE)).exp();
        total
    }));
    cumulative.partition_point(|&sum| sum <= uniform * total) as u32
}
