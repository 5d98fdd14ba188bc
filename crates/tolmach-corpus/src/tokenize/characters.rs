//! A token for each character, for transliteration and spelling.

use tolmach_core::{Token, Tokenizer};
use unicode_segmentation::UnicodeSegmentation;

/// Gives each character with its combining marks, and [`GAP`](Self::GAP) between words.
#[derive(Clone, Copy, Debug, Default)]
pub struct CharacterTokenizer;

impl CharacterTokenizer {
    /// Stands for a run of spaces.
    pub const GAP: &str = "▁";

    /// The text of these tokens.
    pub fn detokenize(tokens: &[impl AsRef<str>]) -> String {
        let text = String::from_iter(tokens.iter().map(AsRef::as_ref));
        Vec::from_iter(text.split(Self::GAP).filter(|word| !word.is_empty())).join(" ")
    }
}

impl Tokenizer for CharacterTokenizer {
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        let mut tokens: Vec<Token<'a>> = Vec::new();
        for word in text.split_whitespace() {
            let end = Token::within(text, word).start;
            tokens.extend(tokens.last().map(|last| Token {
                text: Self::GAP,
                start: last.end,
                end,
            }));
            tokens.extend(word.graphemes(true).map(|character| Token::within(text, character)));
        }
        tokens
    }

    fn join_tokens(&self, tokens: &[String]) -> Option<String> {
        Some(Self::detokenize(tokens))
    }
}
