//! Cutting text into tokens, and labelling them.

use std::ops::Range;

use crate::split_blanks;

/// A piece of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    /// The slice of the text, or a symbol if the token represents spaces.
    pub text: &'a str,
    /// The byte offset at which it starts.
    pub start: usize,
    /// The byte offset after it.
    pub end: usize,
}

impl<'a> Token<'a> {
    /// The token for `piece`, which must be a slice of `text`.
    #[must_use]
    pub fn within(text: &str, piece: &'a str) -> Self {
        let start = piece.as_ptr().addr().saturating_sub(text.as_ptr().addr());
        Self { text: piece, start, end: start + piece.len() }
    }

    /// The token's bytes in the original text.
    #[must_use]
    pub fn bytes(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// Splits a text into tokens, with their byte offsets.
pub trait Tokenizer: Send + Sync {
    /// The tokens in order. None is empty or holds an ASCII blank, and no two overlap.
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>>;

    /// The text of `tokens`, for a tokeniser that cuts inside words and so must undo that itself.
    ///
    /// With the default, `None`, a translator puts spaces between the tokens as usual.
    fn join_tokens(&self, _tokens: &[String]) -> Option<String> {
        None
    }
}

/// Splits text that is already tokenised, at ASCII blanks alone.
#[derive(Clone, Copy, Debug, Default)]
pub struct BlankTokenizer;

impl Tokenizer for BlankTokenizer {
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        let mut tokens = Vec::with_capacity(text.len() / 4);
        tokens.extend(split_blanks(text).map(|piece| Token::within(text, piece)));
        tokens
    }
}

/// A word class or part of speech: an index into [`Tagger::tag_names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub u16);

/// Gives each token a word class or a part of speech.
pub trait Tagger: Send + Sync {
    /// The name of every tag that [`tag`](Self::tag) can give.
    fn tag_names(&self) -> Vec<String>;

    /// One tag per token, unseen words included.
    fn tag(&self, tokens: &[&str]) -> Vec<Tag>;
}
