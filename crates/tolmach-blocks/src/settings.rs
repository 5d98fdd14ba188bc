//! What goes into the dictionaries.

use serde::{Deserialize, Serialize};

use crate::Error;

/// The most words that a block can be given.
pub(crate) const LONGEST: usize = 8;

/// Which blocks of a sentence pair count as occurring together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Pairing {
    /// Every source block with every target block, after the side with fewer is padded with blanks.
    All,
    /// Those at the same place when both sentences are divided into the same number of blocks. All
    /// such divisions of a sentence pair share a count of 1.
    Symmetric,
    /// Those that have the same anchors, and at least one. Anchors are the words of a sentence pair
    /// that go best with each other. It is an addition to the paper.
    #[default]
    Anchored,
}

/// How far a relative correlation, P(a, b) / (P(a) P(b)) - 1, must be from 0 to be kept.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Thresholds {
    /// Above this, the two are kept as correlated. The default is 0.
    pub positive: f32,
    /// Below minus this, they are prohibited. The default is 0.95, and 1 prohibits nothing.
    pub negative: f32,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self { positive: 0.0, negative: 0.95 }
    }
}

/// How to train a [`BlockModel`](crate::BlockModel). Those from `min_count` on are additions to the
/// paper.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct BlockSettings {
    /// The most words in a block, up to 8. The default is 5, and the paper has 3.
    pub max_length: usize,
    /// Which blocks of a sentence pair count as occurring together.
    pub pairing: Pairing,
    /// For the S dictionary.
    pub source: Thresholds,
    /// For the T dictionary.
    pub target: Thresholds,
    /// For the TS dictionary.
    pub bilingual: Thresholds,
    /// Bytes for the dictionaries. A level that would not fit keeps its commonest blocks, and no
    /// longer ones are grown. Words are always kept. The default is 1 GiB.
    pub memory: usize,
    /// The minimum count of a block of several words. The default is 2.
    pub min_count: u32,
    /// Nothing is prohibited unless its expected count under independence is at least this. The
    /// default is 10.
    pub min_expected: f32,
    /// The most translations to keep of each block, up to 1,000. The default is 8.
    pub translations: usize,
}

impl Default for BlockSettings {
    fn default() -> Self {
        Self {
            max_length: 5,
            pairing: Pairing::default(),
            source: Thresholds::default(),
            target: Thresholds::default(),
            bilingual: Thresholds::default(),
            memory: 1 << 30,
            min_count: 2,
            min_expected: 10.0,
            translations: 8,
        }
    }
}

impl BlockSettings {
    /// The paper's symmetrical alternative, with blocks of up to three words. It leaves its
    /// thresholds to the computer's capacity, so our limits on counts and translations stay.
    #[must_use]
    pub fn paper() -> Self {
        Self { max_length: 3, pairing: Pairing::Symmetric, min_count: 3, ..Self::default() }
    }

    /// Checks the settings, as training does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if the block length, a threshold, the expected count or the number of
    /// translations is out of its range.
    pub fn check(&self) -> Result<(), Error> {
        let fits = |&Thresholds { positive, negative }: &Thresholds| {
            (0.0..=f32::MAX).contains(&positive) && (0.0..=1.0).contains(&negative)
        };
        let problem = if !(1..=LONGEST).contains(&self.max_length) {
            "the length of a block must be from 1 to 8"
        } else if ![self.source, self.target, self.bilingual].iter().all(fits) {
            "a positive threshold must be at least 0, and a negative one from 0 to 1"
        } else if !(1.0..=f32::MAX).contains(&self.min_expected) {
            "the expected count of a prohibited pair must be at least 1"
        } else if !(1..=1000).contains(&self.translations) {
            "a block must keep from 1 to 1,000 translations"
        } else {
            return Ok(());
        };
        Err(Error::Settings(problem.to_owned()))
    }
}
