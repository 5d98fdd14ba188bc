//! A tokeniser.

use serde::{Deserialize, Serialize};
use tolmach::component::{SerdeComponent, role};
use tolmach::core::{Token, Tokenizer};

/// Cuts at spaces, after an apostrophe, and before the punctuation at the end of a word.
#[derive(Serialize, Deserialize)]
pub(crate) struct AtPunctuation;

impl Tokenizer for AtPunctuation {
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        let words = text.split_whitespace().flat_map(|word| word.split_inclusive('\''));
        let pieces = words.flat_map(|word| {
            let (letters, marks) = word.split_at(word.trim_end_matches(['.', ',', '?', '!']).len());
            [letters, marks]
        });
        pieces.filter(|piece| !piece.is_empty()).map(|piece| Token::within(text, piece)).collect()
    }
}

impl SerdeComponent for AtPunctuation {
    const KIND: &str = "own/at-punctuation";
    type Role = role::Tokenizer;
}
