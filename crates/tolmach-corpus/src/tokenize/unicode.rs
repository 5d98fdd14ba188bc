//! A tokeniser for raw text in any language.

use tolmach_core::{Token, Tokenizer};
use unicode_segmentation::UnicodeSegmentation;

use super::{is_apostrophe, is_unspaced, placeholders};

/// English endings that take the apostrophe with them: `it` `'s`.
const CONTRACTIONS: [&str; 7] = ["s", "t", "d", "m", "re", "ve", "ll"];

/// Endings of French and Italian elided words of more than two letters: `lorsqu'` `il`.
const ELISIONS: [&str; 4] = ["qu", "ll", "st", "nt"];

/// Splits raw text at Unicode word boundaries (UAX #29), without being told its language.
///
/// Hyphenated words, numbers, dotted abbreviations, web addresses and placeholders such as `%s` and
/// `{name}` stay whole. Elisions and contractions are split at the apostrophe. Chinese, hiragana and
/// Thai give a token per character, and no mark is ever parted from its base.
#[derive(Clone, Copy, Debug, Default)]
pub struct UnicodeTokenizer;

impl Tokenizer for UnicodeTokenizer {
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        let mut tokens = Vec::with_capacity(text.len() / 4);
        let mut emit = |piece: &'a str| tokens.push(Token::within(text, piece));
        let is_space = |character: char| character.is_whitespace() || character == '\u{200b}';
        for chunk in text.split(is_space).filter(|chunk| !chunk.is_empty()) {
            if chunk.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
                emit(chunk);
            } else {
                split_around_placeholders(chunk, &mut emit);
            }
        }
        tokens
    }
}

/// Gives each placeholder of a run of text whole, and splits what lies around them.
fn split_around_placeholders<'a>(mut rest: &'a str, emit: &mut impl FnMut(&'a str)) {
    // A web address may have anything in it.
    let has_address = rest.contains("://") || rest.contains("www.");
    while let Some(found) = placeholders::find(rest).filter(|_| !has_address) {
        // A combining mark would be left without its base.
        if rest[found.end - 1..].graphemes(true).next().is_some_and(|last| last.len() > 1) {
            break;
        }
        split_chunk(&rest[..found.start], emit);
        emit(&rest[found.clone()]);
        rest = &rest[found.end..];
    }
    split_chunk(rest, emit);
}

/// Splits a run of text that holds no spaces.
fn split_chunk<'a>(chunk: &'a str, emit: &mut impl FnMut(&'a str)) {
    let pieces: Vec<(usize, &str)> = chunk.split_word_bound_indices().collect();
    let piece = |index: usize| pieces.get(index).map_or("", |(_, piece)| piece);
    let offset = |index: usize| pieces.get(index).map_or(chunk.len(), |(offset, _)| *offset);
    let mut first = 0;
    while first < pieces.len() {
        let start = offset(first);
        let mut next = first + 1;
        if let Some(length) = web_address_length(&chunk[start..]) {
            next = pieces.partition_point(|(offset, _)| *offset < start + length).max(next);
            emit(&chunk[start..offset(next)]);
        } else {
            while is_word(piece(first)) && is_joiner(piece(next)) && is_word(piece(next + 1)) {
                next += 2;
            }
            if piece(next) == "." && is_dotted_abbreviation(piece(next - 1)) {
                next += 1;
            }
            // The Thai and Lao vowel AM is the one mark that the word rules part from its base.
            while piece(next).starts_with(['\u{0E33}', '\u{0EB3}']) {
                next += 1;
            }
            while piece(first) == "." && piece(next) == "." {
                next += 1;
            }
            split_at_apostrophes(&chunk[start..offset(next)], emit);
        }
        first = next;
    }
}

fn is_word(piece: &str) -> bool {
    piece.starts_with(|first: char| first.is_alphanumeric() && !is_unspaced(first))
}

fn is_joiner(piece: &str) -> bool {
    matches!(piece, "-" | "\u{2010}" | "\u{2011}" | "@")
}

/// Such as `e.g` and `U.S`, which own the full stop after them.
fn is_dotted_abbreviation(piece: &str) -> bool {
    let is_letter = |part: &str| part.chars().count() == 1 && part.starts_with(char::is_alphabetic);
    piece.contains('.') && piece.split('.').all(is_letter)
}

fn web_address_length(text: &str) -> Option<usize> {
    ["http://", "https://", "ftp://", "www."].iter().find(|prefix| text.starts_with(*prefix))?;
    let is_outside = |character: char| {
        is_unspaced(character)
            || !(character.is_ascii() || character.is_alphanumeric())
            || "\"<>".contains(character)
    };
    let address = text.split(is_outside).next()?;
    Some(address.trim_end_matches(['.', ',', ';', ':', '!', '?', ')', ']', '\'']).len())
}

fn split_at_apostrophes<'a>(word: &'a str, emit: &mut impl FnMut(&'a str)) {
    let mut start = 0;
    for (at, apostrophe) in word.match_indices(is_apostrophe) {
        let past = at + apostrophe.len();
        let (before, after) = (&word[start..at], &word[past..]);
        let cut = if before.is_empty() || !after.starts_with(char::is_alphabetic) {
            continue;
        } else if CONTRACTIONS.iter().any(|ending| after.eq_ignore_ascii_case(ending)) {
            at
        } else if is_elided(before) {
            past
        } else {
            continue;
        };
        emit(&word[start..cut]);
        start = cut;
    }
    emit(&word[start..]);
}

fn is_elided(word: &str) -> bool {
    // O'Brien and o'clock are one word, and so is Ukrainian м'ята.
    word.len() <= 8 && word.is_ascii() && !word.eq_ignore_ascii_case("o") && {
        let word = word.to_ascii_lowercase();
        word.len() <= 2 || ELISIONS.iter().any(|ending| word.ends_with(ending))
    }
}
