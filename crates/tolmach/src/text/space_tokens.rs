//! Scripts in which a space ends a phrase, so that a model must learn where to put it.

use tolmach_core::{Token, is_unspaced};
use tolmach_document::Marked;

/// The model's word for a space between two phrases of Thai or a like script.
pub(super) const SPACE_TOKEN: &str = "▁";

/// Whether `character` is of a script that has spaces between sentences, but not between words.
pub(super) fn is_spaced_by_phrase(character: char) -> bool {
    is_unspaced(character) && character < '\u{3000}'
}

/// The stand-in of each token, with a word for each space that would otherwise be lost.
pub(super) fn with_space_tokens<'a>(marked: &Marked, tokens: &[Token<'a>]) -> Vec<&'a str> {
    let mut words = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.iter().enumerate() {
        let follows_a_space = token.text.starts_with(is_spaced_by_phrase)
            && tokens[..at].last().is_some_and(|last| {
                last.end < token.start && last.text.ends_with(is_spaced_by_phrase)
            });
        words.extend(follows_a_space.then_some(SPACE_TOKEN));
        words.push(marked.stand_in(token));
    }
    words
}
