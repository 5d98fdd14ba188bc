//! Words that a model does not know.

use serde::{Deserialize, Serialize};

/// What to do with a source word that the model has no translation for, unless one of its
/// table's [guesses](crate::PhraseTable::guesses) scores better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum UnknownWords {
    /// It is copied.
    #[default]
    Copy,
    /// It is left out, unless it has a digit.
    Drop,
}

impl UnknownWords {
    /// Whether this unknown token is left out.
    #[must_use]
    pub fn drops(self, token: &str) -> bool {
        self == Self::Drop && !token.contains(|letter: char| letter.is_ascii_digit())
    }
}
