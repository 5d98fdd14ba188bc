//! Cutting rare words into a commoner stem and its affixes, with no knowledge of the language.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use tolmach_core::{Text, Token, Tokenizer, WordCounts};

use super::Tokenization;

/// In letters.
const LONGEST_AFFIX: usize = 3;
const SHORTEST_STEM: usize = 3;

/// A word that is seen this often stays whole.
const COMMON: u64 = 100;

/// An affix makes at least this many words from other words, and this share of the vocabulary.
const FEWEST_WORDS: usize = 20;
const LEAST_SHARE: f64 = 0.004;

/// And at least this share of the words that start or end with its letters.
const LEAST_RELIABILITY: f64 = 0.25;

/// A tokeniser that also cuts a prefix, a suffix or both off each rare word, if a commoner word
/// remains. It suits a source language whose clitics and endings are words in the target language.
///
/// Words with capitals or digits stay whole.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct AffixSplitter {
    tokenization: Tokenization,
    counts: BTreeMap<String, u64>,
    /// The prefixes and the suffixes.
    affixes: [BTreeSet<String>; 2],
}

fn is_plain(word: &str) -> bool {
    word.chars().all(|letter| letter.is_alphabetic() && !letter.is_uppercase())
}

/// The ways to take a prefix, or a suffix, off `word`: the affix and the rest.
fn cuts(word: &str, is_suffix: bool) -> impl Iterator<Item = (&str, &str)> {
    let length = word.chars().count();
    (1..=LONGEST_AFFIX.min(length.saturating_sub(SHORTEST_STEM))).filter_map(move |letters| {
        let (at, _) =
            word.char_indices().nth(if is_suffix { length - letters } else { letters })?;
        let (start, end) = word.split_at(at);
        Some(if is_suffix { (end, start) } else { (start, end) })
    })
}

impl AffixSplitter {
    /// Finds the affixes of `text`, which `tokenization` has cut.
    #[must_use]
    pub fn learn(tokenization: Tokenization, text: &Text) -> Self {
        Self::from_counts(tokenization, &WordCounts::of(0, text))
    }

    /// The same, from a text's counts.
    #[must_use]
    pub fn from_counts(tokenization: Tokenization, words: &WordCounts) -> Self {
        let plain = words.iter().filter(|(word, _)| is_plain(word));
        let counts = BTreeMap::from_iter(plain.map(|(word, count)| (word.to_owned(), count)));
        let fewest = FEWEST_WORDS.max((LEAST_SHARE * counts.len() as f64) as usize);
        let affixes = [false, true].map(|is_suffix| {
            // How many words have its letters, and how many of those are a word without them.
            let mut seen = BTreeMap::<&str, [usize; 2]>::new();
            for (affix, rest) in counts.keys().flat_map(|word| cuts(word, is_suffix)) {
                let [all, derived] = seen.entry(affix).or_default();
                (*all, *derived) = (*all + 1, *derived + usize::from(counts.contains_key(rest)));
            }
            seen.retain(|_, &mut [all, derived]| {
                derived >= fewest && derived as f64 >= LEAST_RELIABILITY * all as f64
            });
            seen.into_keys().map(String::from).collect()
        });
        Self { tokenization, counts, affixes }
    }

    /// The prefix, the stem and the suffix. Either affix may be empty.
    fn split<'a>(&self, word: &'a str) -> [&'a str; 3] {
        let count = |word: &str| self.counts.get(word).copied().unwrap_or(0);
        let mut best = (count(word) as f64, ["", word, ""]);
        if count(word) >= COMMON || !is_plain(word) {
            return best.1;
        }
        let known_cuts = |word: &'a str, side: usize| {
            let known =
                cuts(word, side == 1).filter(move |(affix, _)| self.affixes[side].contains(*affix));
            [("", word)].into_iter().chain(known)
        };
        for (prefix, rest) in known_cuts(word, 0) {
            for (suffix, stem) in known_cuts(rest, 1) {
                // Each affix, and each letter of one, needs a commoner stem to be worth cutting.
                let cost = |affix: &str| {
                    if affix.is_empty() {
                        1.0
                    } else {
                        2.0 * 1.5f64.powi(affix.chars().count() as i32 - 1)
                    }
                };
                let worth = count(stem) as f64 / (cost(prefix) * cost(suffix));
                if worth > best.0 {
                    best = (worth, [prefix, stem, suffix]);
                }
            }
        }
        best.1
    }
}

impl Tokenizer for AffixSplitter {
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        let mut tokens = Vec::new();
        for token in self.tokenization.tokenize(text) {
            match self.split(token.text) {
                ["", _, ""] => tokens.push(token),
                pieces => tokens.extend(
                    pieces
                        .into_iter()
                        .filter(|piece| !piece.is_empty())
                        .map(|piece| Token::within(text, piece)),
                ),
            }
        }
        tokens
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rare_words_lose_the_affixes_that_many_words_have() {
        let forms = |letter: char| {
            let stem = format!("{letter}öx{letter}");
            format!("{} al{stem} {stem}ün", format!("{stem} ").repeat(12))
        };
        let text = Text::from_tokenized(
            ('a'..='z').map(forms).chain(["alböxb ".repeat(100), "unaöxa".into()]),
        );
        let splitter = AffixSplitter::learn(Tokenization::Blanks, &text);
        let line = "alaöxa cöxcün aldöxdün alböxb unaöxa alnew Alaöxa al";
        let tokens = splitter.tokenize(line);
        assert!(tokens.iter().all(|token| line[token.bytes()] == *token.text));
        assert_eq!(
            Vec::from_iter(tokens.iter().map(|token| token.text)).join(" "),
            "al aöxa cöxc ün al döxd ün alböxb unaöxa alnew Alaöxa al"
        );
    }
}
