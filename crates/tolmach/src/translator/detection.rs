//! Telling which of a few models' languages a text is in.

use tolmach_core::{Vocabulary, composed};
use tolmach_corpus::Language;

use super::Translator;

/// Only this many words of a text are looked at.
const MOST_WORDS: usize = 100;

/// A word that a vocabulary lacks is taken to have this rank.
const UNKNOWN_RANK: f32 = 1e6;

/// Each language that these translators record, the likeliest for `text` first, with a confidence from
/// 0 to 1. The confidence is low for all of them if the text is in another language.
///
/// It goes by their vocabularies, in which common words come early because they were met early.
#[must_use]
pub fn detect_language<'a>(
    text: &str,
    translators: impl IntoIterator<Item = (&'a Translator, &'a [Language; 2])>,
) -> Vec<(&'a Language, f32)> {
    let (text, mut found) = (composed(text), Vec::new());
    for (translator, languages) in translators {
        let (components, table) = (translator.components(), translator.components().table());
        let tokenizers = [components.tokenizer(), components.target_tokenizer()];
        let vocabularies = [table.source_vocabulary(), table.target_vocabulary()];
        for side in 0..2 {
            let tokens = tokenizers[side].tokenize(&text).into_iter().map(|token| token.text);
            let words = tokens.filter(|word| word.contains(char::is_alphabetic)).take(MOST_WORDS);
            found.push((&languages[side], fit(&Vec::from_iter(words), vocabularies[side])));
        }
    }
    found.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
    let mut distinct: Vec<(&Language, (f32, f32))> = Vec::new();
    for (language, fit) in found {
        if distinct.iter().all(|(other, _)| other.code() != language.code()) {
            distinct.push((language, fit));
        }
    }
    let best = distinct.first().map_or(0.0, |(_, (score, _))| *score);
    let total: f32 = distinct.iter().map(|(_, (score, _))| (score - best).exp()).sum();
    let confidence = |(language, (score, known)): (_, (f32, f32))| {
        (language, known * (score - best).exp() / total)
    };
    distinct.into_iter().map(confidence).collect()
}

/// By Zipf's law, how much likelier the words are than unknown ones, as a logarithm; and the share
/// that are known.
fn fit(words: &[&str], vocabulary: &Vocabulary) -> (f32, f32) {
    let rank = |word: &&str| vocabulary.id(&word.to_lowercase()).or_else(|| vocabulary.id(word));
    let ranks = Vec::from_iter(words.iter().filter_map(rank));
    let score =
        ranks.iter().map(|rank| (UNKNOWN_RANK / (rank.0 as f32 + 10.0)).ln().max(0.0)).sum();
    (score, ranks.len() as f32 / words.len().max(1) as f32)
}
