//! The limits of extraction, and its memory budget.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use tolmach_core::Bitext;
use tolmach_io::Spill;
use tolmach_io::reduce::Sharding;

use crate::Error;

/// Its id and its links, with room for a copy.
const RESIDENT_BYTES_PER_WORD: usize = 32;

/// How to extract a [`Table`](crate::Table).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ExtractionSettings {
    /// The most words on either side of a pair, up to 64. The default is 7.
    pub max_length: usize,
    /// Whether to keep the group [`Table::COUNTS`](crate::Table::COUNTS), which decoding does not need.
    pub keep_counts: bool,
    /// The most words on either side of a pair that is seen only once. Longer ones are left out,
    /// but still count towards the others' probabilities. By default none is.
    pub max_singleton_length: Option<usize>,
    /// About how many bytes to use. Past that, the corpus is worked on in shards, and counts, scores and
    /// EM's arrays spill to disk. It changes only the speed.
    pub memory: Option<usize>,
    /// Where they spill to, in files without names. The default is the system's temporary folder.
    pub spill_folder: Option<PathBuf>,
}

impl Default for ExtractionSettings {
    fn default() -> Self {
        Self {
            max_length: 7,
            keep_counts: false,
            max_singleton_length: None,
            memory: None,
            spill_folder: None,
        }
    }
}

impl ExtractionSettings {
    /// Checks the settings, as extraction does first.
    ///
    /// # Errors
    /// [`Error::Settings`] unless `max_length` is from 1 to 64.
    pub fn check(&self) -> Result<(), Error> {
        match self.max_length {
            1..=64 => Ok(()),
            length => Err(Error::Settings(format!(
                "the phrase length is {length}, but must be from 1 to 64"
            ))),
        }
    }

    /// What the budget leaves for the arrays that can spill, beside `bitext` and its links.
    #[must_use]
    pub fn spill(&self, bitext: &Bitext) -> Spill {
        self.spill_beside(bitext.source().words().len() + bitext.target().words().len())
    }

    pub(crate) fn spill_beside(&self, resident_words: usize) -> Spill {
        self.memory.map_or_else(Spill::never, |budget| {
            // The rest is for the shards being processed and the table's index, and for whatever comes
            // after.
            let room = budget.saturating_sub(RESIDENT_BYTES_PER_WORD * resident_words) / 4;
            Spill::past_in(room, self.spill_folder.clone())
        })
    }

    pub(crate) fn sharding(&self) -> Sharding {
        Sharding::within(self.memory, self.spill_folder.clone())
    }
}
