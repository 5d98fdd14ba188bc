//! How widely to search.

use serde::{Deserialize, Serialize};
use tolmach_core::Coverage;

use crate::Error;

/// The limits of a decoder's search.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SearchSettings {
    /// The widest jump between phrases, in source words, up to 64. The default is 6, and 0
    /// translates in order.
    pub distortion_limit: usize,
    /// The most hypotheses to score for each number of translated words. The default is 1,000.
    pub pop_limit: usize,
    /// The most translations of one source phrase to consider, or 0 for all. The default is 20.
    pub table_limit: usize,
}

impl Default for SearchSettings {
    fn default() -> Self {
        Self { distortion_limit: 6, pop_limit: 1000, table_limit: 20 }
    }
}

impl SearchSettings {
    /// Checks the settings, as making a decoder does first.
    pub fn check(&self) -> Result<(), Error> {
        let problem = if self.distortion_limit > Coverage::WINDOW {
            format!("the distortion limit can be at most {}", Coverage::WINDOW)
        } else if self.pop_limit == 0 {
            "the pop limit must be at least 1".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::Settings(problem))
    }
}
