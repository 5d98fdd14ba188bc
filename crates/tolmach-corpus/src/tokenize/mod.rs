//! Tokenising and detokenising.

mod affixes;
mod characters;
mod detokenizer;
mod moses;
mod placeholders;
mod spacing;
mod unicode;

use serde::{Deserialize, Serialize};
use tolmach_core::{BlankTokenizer, Token, Tokenizer, is_unspaced};
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

pub use affixes::AffixSplitter;
pub use characters::CharacterTokenizer;
pub use detokenizer::Detokenizer;
pub use moses::MosesTokenizer;
pub use unicode::UnicodeTokenizer;

/// Whether Unicode counts this character as punctuation. Symbols such as `$` and `+` are not.
#[must_use]
pub fn is_punctuation(character: char) -> bool {
    character.general_category_group() == GeneralCategoryGroup::Punctuation
}

/// A built-in tokeniser, as a setting that a model can store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Tokenization {
    /// Raw text, for the [`UnicodeTokenizer`].
    #[default]
    Unicode,
    /// Text that is already tokenised, for the [`BlankTokenizer`].
    Blanks,
    /// Words to transliterate or respell, for the [`CharacterTokenizer`].
    Characters,
}

impl Tokenization {
    /// Whether it is for running text, for which a translator restores case and spacing.
    #[must_use]
    pub fn is_for_prose(self) -> bool {
        self == Self::Unicode
    }
}

impl Tokenizer for Tokenization {
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        match self {
            Self::Unicode => UnicodeTokenizer.tokenize(text),
            Self::Blanks => BlankTokenizer.tokenize(text),
            Self::Characters => CharacterTokenizer.tokenize(text),
        }
    }

    fn join_tokens(&self, tokens: &[String]) -> Option<String> {
        (*self == Self::Characters).then(|| CharacterTokenizer::detokenize(tokens))
    }
}

pub(crate) fn is_apostrophe(character: char) -> bool {
    matches!(character, '\'' | '’')
}
