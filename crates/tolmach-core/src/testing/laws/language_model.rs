//! The laws of language models.

use std::collections::BTreeSet;

use proptest::collection::vec;

use super::{BrokenLaw, Laws, MOST_MASS, require, require_close};
use crate::testing::corpora::{borrowed, sentence};
use crate::{LanguageModel, Text, WordId};

impl Laws {
    /// Scores are finite logarithms of probabilities, which in any state sum to at most 1. Equal
    /// states score alike, and a sentence's score is the sum of its words' and its end's.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_language_model<Model: LanguageModel>(
        &self,
        model: &Model,
        text: &Text,
    ) -> Result<(), BrokenLaw> {
        let known = text.vocabulary().words().map(|word| model.word_id(word));
        let words = BTreeSet::from_iter(known.chain([WordId::UNKNOWN]));
        let continuations = |state: Model::State| -> Vec<f32> {
            let scores = words.iter().map(|&word| model.score(state, word).0);
            scores.chain([model.score_end(state)]).collect()
        };
        self.run("LanguageModel", vec(sentence(text), 1..=3), |sentences| {
            let mut states = vec![model.no_context(), model.sentence_start()];
            for tokens in &sentences {
                let (mut state, mut sum) = (model.sentence_start(), 0.0);
                for token in tokens {
                    let (score, next) = model.score(state, model.word_id(token));
                    (state, sum) = (next, sum + score);
                    states.push(state);
                }
                sum += model.score_end(state);
                require(sum.is_finite(), "every score is finite", sum)?;
                let whole = model.score_sentence(&borrowed(tokens)) as f32;
                require_close(&[whole], &[sum], "a sentence's score is the sum of its steps")?;
            }
            let scores = Vec::from_iter(states.iter().copied().map(continuations));
            for (state, own) in states.iter().zip(&scores) {
                let infinite = own.iter().find(|score| !score.is_finite());
                require(infinite.is_none(), "every score is finite", infinite)?;
                let mass: f32 = own.iter().map(|score| score.exp()).sum();
                require(mass <= MOST_MASS, "a state's probabilities sum to at most 1", mass)?;
                let first =
                    states.iter().position(|other| other == state).map_or(own, |at| &scores[at]);
                let differing = own.iter().zip(first).find(|(one, other)| one != other);
                require(differing.is_none(), "equal states score alike", differing)?;
            }
            Ok(())
        })
    }
}
