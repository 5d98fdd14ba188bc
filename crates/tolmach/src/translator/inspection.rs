//! A translation word by word, for showing to a person.

use serde::Serialize;
use tolmach_core::{PhrasePair, Span};
use tolmach_document::Message;
use tolmach_phrase::Table;

use super::Translator;
use super::query::Query;
use super::search::Task;
use crate::Error;
use crate::text::locate_words;

/// The most other translations of a word to list, and the least probability of one.
const MOST_ALTERNATIVES: usize = 6;
const LEAST_PROBABILITY: f32 = 0.005;

/// A sentence and its translation, cut into pieces that together are exactly those texts.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Inspection {
    /// The pieces of the sentence.
    pub source: Vec<InspectedPiece>,
    /// The pieces of its translation.
    pub target: Vec<InspectedPiece>,
    /// As in [`Confidence::sentence`](crate::Confidence::sentence).
    pub confidence: f32,
    /// As in [`Answer::is_exact_match`](crate::Answer::is_exact_match).
    pub is_exact_match: bool,
}

/// A word, or the blanks and markup between two words.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct InspectedPiece {
    /// Its text.
    pub text: String,
    /// Whether it is a word.
    pub is_word: bool,
    /// The pieces of the other side that it is linked to, by index.
    pub links: Vec<usize>,
    /// For a word of the translation, the probability that a human translation has it too.
    pub confidence: Option<f32>,
    /// For a source word, its likeliest translations out of context, and their probabilities.
    pub alternatives: Vec<(String, f32)>,
}

impl Translator {
    /// Translates one sentence, and says where each word comes from, how far it can be trusted, and
    /// what else it could have been.
    ///
    /// # Errors
    /// As for [`answer`](Self::answer).
    pub fn inspect(&self, sentence: &str) -> Result<Inspection, Error> {
        let query = Query::new(sentence).with_confidence();
        let answer = self.answer(&query)?;
        let alternatives =
            self.with_task(&Message::from(sentence), &query, |task| Ok(self.alternatives(task)))?;
        let (translation, confidence) = (&answer.translations[0], answer.confidence.as_ref());
        let (mut source, sources) = pieces(sentence, &answer.source);
        let (mut target, targets) = pieces(&answer.texts[0], &translation.tokens);
        for link in translation.links.iter() {
            if let (Some(&Some(from)), Some(&Some(to))) =
                (sources.get(link.source()), targets.get(link.target()))
            {
                source[from].links.push(to);
                target[to].links.push(from);
            }
        }
        for (piece, own) in sources.into_iter().zip(alternatives) {
            piece.into_iter().zip([own]).for_each(|(piece, own)| source[piece].alternatives = own);
        }
        for (piece, &own) in targets.into_iter().zip(confidence.iter().flat_map(|all| &all.words)) {
            piece.into_iter().for_each(|piece| target[piece].confidence = Some(own));
        }
        let confidence = confidence.map_or(0.0, |own| own.sentence);
        Ok(Inspection { source, target, confidence, is_exact_match: answer.is_exact_match })
    }

    /// By source token.
    fn alternatives(&self, task: &Task<'_>) -> Vec<Vec<(String, f32)>> {
        let (table, tokens) = (self.components().table(), task.request.tokens);
        let columns = table.columns(Table::TRANSLATION).unwrap_or_default();
        let probability = |pair: &PhrasePair| {
            pair.scores(columns.clone())
                .and_then(|own| own.get(own.len() / 2))
                .map_or(0.0, |score| score.exp())
        };
        let likeliest = |mut pairs: Vec<PhrasePair>| {
            pairs.retain(|pair| probability(pair) >= LEAST_PROBABILITY);
            pairs.sort_by(|a, b| probability(b).total_cmp(&probability(a)));
            pairs
        };
        let of_token = |(position, token): (usize, &&str)| {
            if task.sentence.atom(position).is_some() {
                return Vec::new();
            }
            let usual = |_: Span| {
                likeliest(table.translations(&[table.source_vocabulary().id_or_unknown(token)]))
            };
            let revised = table.revised_translations(&[token], &usual).pop();
            let pairs =
                revised.map_or_else(|| usual(Span::new(0, 1)), |(_, pairs)| likeliest(pairs));
            let spelled = pairs.iter().filter_map(|pair| {
                let words = Vec::from_iter(pair.target_tokens(table.target_vocabulary()));
                Some((self.surface().phrase_text(&words)?, probability(pair)))
            });
            spelled.take(MOST_ALTERNATIVES).collect()
        };
        tokens.iter().enumerate().map(of_token).collect()
    }
}

/// The pieces of `text`, and the piece of each of its `words` that can be found in it.
fn pieces(text: &str, words: &[String]) -> (Vec<InspectedPiece>, Vec<Option<usize>>) {
    let (mut pieces, mut done) = (Vec::new(), 0);
    let mut cut = |end: usize, is_word: bool| {
        let text = text[std::mem::replace(&mut done, end)..end].to_owned();
        if !text.is_empty() {
            pieces.push(InspectedPiece { text, is_word, ..InspectedPiece::default() });
        }
        pieces.len()
    };
    let places = locate_words(text, words).into_iter().map(|bytes| {
        let bytes = bytes?;
        let piece = cut(bytes.start, false);
        cut(bytes.end, true);
        Some(piece)
    });
    let places = places.collect();
    cut(text.len(), false);
    (pieces, places)
}
