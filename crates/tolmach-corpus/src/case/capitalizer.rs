//! Restoring the capitals at the starts of a translation's sentences.

use serde::{Deserialize, Serialize};
use tolmach_core::Text;

use super::{CaseCounts, Casing, SentenceStarts};

/// Capitalises a translation where its source is capitalised, if the target language does so.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Capitalizer {
    /// Whether the target text has capitals at the start of sentences at all.
    uses_capitals: bool,
    /// Whether it has them on most lines, which decides when the source script has no case.
    mostly_capitals: bool,
    #[serde(default)]
    casing: Casing,
}

impl Capitalizer {
    /// Learns whether the sentences of a text, as it was written, start with capitals.
    #[must_use]
    pub fn learn(target: &Text) -> Self {
        Self::from_counts(&CaseCounts::of(0, target))
    }

    /// The same, from a text's counts.
    #[must_use]
    pub fn from_counts(target: &CaseCounts) -> Self {
        let [upper, lower] = target.first_letters;
        Self {
            uses_capitals: 20 * upper > lower,
            mostly_capitals: upper > lower,
            casing: Casing::Usual,
        }
    }

    /// The same, with a language's own rules.
    #[must_use]
    pub fn with_casing(self, casing: Casing) -> Self {
        Self { casing, ..self }
    }

    /// Its rules for upper and lower case.
    #[must_use]
    pub fn casing(&self) -> Casing {
        self.casing
    }

    /// Capitalises the sentences of `target`, a translation of the raw tokens `source`.
    pub fn capitalize(&self, source: &[&str], target: &mut [String]) {
        let mut starts = SentenceStarts::new();
        let mut source_capitals = (source.iter().filter(|token| starts.begins(token)))
            .map(|word| self.follows_with_capital(word));
        let mut starts = SentenceStarts::new();
        for word in target.iter_mut().filter(|token| starts.begins(token)) {
            // A word such as iPhone has a case of its own.
            if source_capitals.next() == Some(true) && !word.contains(char::is_uppercase) {
                *word = self.casing.capitalize(word);
            }
        }
    }

    fn follows_with_capital(&self, source_word: &str) -> bool {
        if source_word.starts_with(char::is_uppercase) {
            self.uses_capitals
        } else {
            self.mostly_capitals && !source_word.starts_with(char::is_lowercase)
        }
    }
}
