//! How likely each word of a translation is to be right.
//!
//! It is a logistic model of whether a word is in the reference. Its weights were fitted on the
//! development sets of Europarl, of English-Russian news and of software help.

use std::collections::HashMap;

use tolmach_core::{LanguageModel, Translation};

use super::Translator;
use super::query::Confidence;
use super::search::Task;
use crate::DecoderKind;
use crate::text::{Draft, Origin};

/// How many distinct translations vote on each word, each by exp(`SHARPNESS` × its score).
pub(super) const ALTERNATIVES: usize = 30;
const SHARPNESS: f32 = 10.0;

const BIAS: f32 = -1.99;
const VOTES: f32 = 3.56;
const UNKNOWN: f32 = -2.14;
const COPIED: f32 = 1.0;
const UNLINKED: f32 = -0.37;
/// Of the language model's log probabilities of the word and of the next one.
const FLUENCY: [f32; 2] = [0.147, 0.053];

/// Lower log probabilities tell no more. The usual one stands in where there is no n-gram model.
const LEAST_LOG_PROBABILITY: f32 = -12.0;
const USUAL_LOG_PROBABILITY: f32 = -4.0;

impl Translator {
    pub(super) fn confidence(
        &self,
        task: &Task<'_>,
        best: &Translation,
        alternatives: &[Translation],
    ) -> Confidence {
        let (votes, fluency, source) =
            (votes(alternatives), self.fluency(best), task.request.tokens);
        let word = |(at, draft): (usize, &Draft)| {
            let phrase = draft.phrase.map_or(&[][..], |phrase| &source[phrase.range()]);
            let logit = BIAS
                + VOTES * votes.get(&draft.text[..]).map_or(0.0, |vote| vote.0)
                + UNKNOWN * f32::from(matches!(phrase, [word] if !self.translates(word)))
                + COPIED * f32::from(draft.links.iter().any(|&from| source[from] == draft.text))
                + UNLINKED * f32::from(draft.links.is_empty())
                + FLUENCY
                    .iter()
                    .zip(&fluency[at..])
                    .map(|(weight, score)| weight * score)
                    .sum::<f32>();
            if matches!(draft.origin, Origin::Atom(_)) { 1.0 } else { 1.0 / (1.0 + (-logit).exp()) }
        };
        let words = Vec::from_iter(task.sentence.drafts(best).iter().enumerate().map(word));
        let lengths = best.tokens.iter().map(|token| token.chars().count() as f32);
        let total: f32 = lengths.clone().sum();
        let sum: f32 = lengths.zip(&words).map(|(length, confidence)| length * confidence).sum();
        let sentence = if total > 0.0 { sum / total } else { f32::from(source.is_empty()) };
        Confidence { sentence, words }
    }

    fn is_reversed(&self) -> bool {
        self.decoder_kind() == DecoderKind::ReverseBlocks
    }

    /// Whether the table has a translation of this word alone.
    fn translates(&self, word: &str) -> bool {
        let has_pairs =
            |id| self.is_reversed() || !self.components().table().translations(&[id]).is_empty();
        self.source_words().id(word).is_some_and(has_pairs)
            || self.memory.as_ref().is_some_and(|memory| memory.table.has_learned(word))
    }

    /// The language model's log probability of each word.
    fn fluency(&self, translation: &Translation) -> Vec<f32> {
        match (&self.memory, self.language_models.first().filter(|_| !self.is_reversed())) {
            (Some(memory), _) => word_scores(&*memory.language_model, &translation.tokens),
            (None, Some(model)) => word_scores(&**model, &translation.tokens),
            (None, None) => vec![USUAL_LOG_PROBABILITY; translation.tokens.len()],
        }
    }
}

fn word_scores(model: &impl LanguageModel, tokens: &[String]) -> Vec<f32> {
    let score = |state: &mut _, token: &String| {
        let score;
        (score, *state) = model.score(*state, model.word_id(token));
        Some(score.max(LEAST_LOG_PROBABILITY))
    };
    tokens.iter().scan(model.sentence_start(), score).collect()
}

/// For each word, the posterior probability of the translations that have it, and the last of those.
fn votes(translations: &[Translation]) -> HashMap<&str, (f32, usize)> {
    let best = translations.iter().map(|one| one.score).fold(f32::NEG_INFINITY, f32::max);
    let odds = |one: &Translation| (SHARPNESS * (one.score - best)).exp();
    let (total, mut votes) = (translations.iter().map(odds).sum::<f32>(), HashMap::new());
    for (index, one) in translations.iter().enumerate() {
        for token in &one.tokens {
            let (share, voter) = votes.entry(&token[..]).or_insert((0.0, usize::MAX));
            if std::mem::replace(voter, index) != index {
                *share += odds(one) / total;
            }
        }
    }
    votes
}
