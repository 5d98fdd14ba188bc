//! What can be chosen about reading one file.

use serde::{Deserialize, Serialize};

use super::CorpusFormat;

/// How to read a corpus that is one file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CorpusSettings {
    /// Without this, it is recognised by the file's name and content.
    pub format: Option<CorpusFormat>,
    /// The source and the target language, as BCP 47 tags, POSIX locales or English names. `en` also
    /// stands for `en-GB`. Without them, the direction is the file's own.
    pub languages: [Option<String>; 2],
    /// A table's source and target column, each by its name or by its number from 1.
    pub columns: Option<[String; 2]>,
    /// Whether to take translations that are marked as needing review.
    pub keep_fuzzy: bool,
    /// How deeply XML may be nested. The default is 256.
    pub max_depth: usize,
}

impl Default for CorpusSettings {
    fn default() -> Self {
        Self {
            format: None,
            languages: [None, None],
            columns: None,
            keep_fuzzy: false,
            max_depth: 256,
        }
    }
}
