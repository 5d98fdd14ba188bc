//! How widely to search.

use serde::{Deserialize, Serialize};
use tolmach_core::Coverage;
use tolmach_core::search::UnknownWords;

use crate::Error;

/// The most words in a sentence that exact search is tried on.
const LONGEST_EXACT: usize = 16;

/// The most candidates for a source word, and the most words to try inserting.
const MOST_CANDIDATES: usize = 100;

/// The limits of a decoder's search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SearchSettings {
    /// The widest jump between phrases, in source words, up to 64. The default is 6, and 0
    /// translates in order.
    pub distortion_limit: usize,
    /// The most hypotheses to take up for each number of translated words. The default is 400.
    pub pop_limit: usize,
    /// Whether the stack decoder tries hypotheses that keep the source's order first. That finds
    /// better translations at a low pop limit, unless the languages differ much in word order.
    pub expects_same_order: bool,
    /// The most translations of one source phrase to consider, or 0 for all. The default is 20.
    pub table_limit: usize,
    /// What becomes of unknown words.
    pub unknown_words: UnknownWords,
    /// For the word decoders, how many translations of each word to consider. The default is 10.
    pub candidates: usize,
    /// For the word decoders, how many words to try inserting. The default is 20.
    pub insertions: usize,
    /// For the word stack decoder, the most words in a sentence that is searched exactly, by A*.
    /// The default is 0, and the most 16.
    pub exact_length: usize,
    /// Whether the greedy word decoder starts from the word e, or NULL, with the highest t(f | e).
    /// That favours rare words, so by default it takes the word with the highest t(f | e) P(e).
    pub gloss_by_channel: bool,
    /// Whether the greedy word decoder tries each insertion in every gap of the sentence. By default
    /// it tries only those beside the word that it changes.
    pub inserts_anywhere: bool,
}

impl Default for SearchSettings {
    fn default() -> Self {
        Self {
            distortion_limit: 6,
            pop_limit: 400,
            expects_same_order: false,
            table_limit: 20,
            unknown_words: UnknownWords::Copy,
            candidates: 10,
            insertions: 20,
            exact_length: 0,
            gloss_by_channel: false,
            inserts_anywhere: false,
        }
    }
}

impl SearchSettings {
    /// Checks the settings, as making a decoder does first.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn check(&self) -> Result<(), Error> {
        let problem = if self.distortion_limit > Coverage::WINDOW {
            format!("the distortion limit can be at most {}", Coverage::WINDOW)
        } else if self.pop_limit == 0 {
            "the pop limit must be at least 1".to_owned()
        } else if self.candidates == 0 || self.candidates.max(self.insertions) > MOST_CANDIDATES {
            format!("candidates must be from 1, and insertions from 0, to {MOST_CANDIDATES}")
        } else if self.exact_length > LONGEST_EXACT {
            format!("exact search is for sentences of at most {LONGEST_EXACT} words")
        } else {
            return Ok(());
        };
        Err(Error::Settings(problem))
    }
}
