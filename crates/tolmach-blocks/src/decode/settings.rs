//! How blocks cover a sentence, and how their translations are joined.

use serde::{Deserialize, Serialize};

/// The correction for a word that two overlapping blocks both count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Adhesion {
    /// Nothing.
    None,
    /// One over the word's probability: equation (15).
    Global,
    /// P(a word b) / (P(a word) P(word b)), averaged over its contexts: equation (16).
    Local,
    /// One over the probability of the overlap given its other side. That is what the two blocks'
    /// translation probabilities count twice. It is an addition to the paper.
    #[default]
    Conditional,
}

/// Whose overlapping words earn an adhesion factor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AdhesionSide {
    /// The source words that two blocks share: equation (17), which goes with P(S|T).
    Source,
    /// The target words that are doubled: equation (19), which goes with P(T|S).
    #[default]
    Target,
    /// Both.
    Both,
}

/// How to choose among the ways to drop the doubled words of two blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Joining {
    /// By the highest correlation of any two sub-blocks that meet at the join: equation (18).
    Strongest,
    /// By the correlations of all the words with those before them, multiplied.
    #[default]
    Total,
}

/// How a [`BlockDecoder`](crate::BlockDecoder) covers a sentence and joins the translations.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct BlockSearch {
    /// The factor for each word in an overlap.
    pub adhesion: Adhesion,
    /// Which language's words earn it.
    pub adhesion_side: AdhesionSide,
    /// Whether to skip any block that lies inside a longer one of the sentence, as the paper does.
    /// Otherwise the search chooses among all.
    pub longest_only: bool,
    /// Whether two of a source word's three best translations count as a doubled word, if both are
    /// common and they do not form a block.
    pub synonyms: bool,
    /// How to choose which block a doubled word is dropped from.
    pub joining: Joining,
    /// Whether a join that is prohibited loses a word beside it. It is an addition, and the only way
    /// for a block's word to be left out of a translation, so it is off by default.
    pub repairs: bool,
}

impl Default for BlockSearch {
    fn default() -> Self {
        Self {
            adhesion: Adhesion::default(),
            adhesion_side: AdhesionSide::default(),
            longest_only: false,
            synonyms: true,
            joining: Joining::default(),
            repairs: false,
        }
    }
}

impl BlockSearch {
    /// The search of the paper's section 3.
    #[must_use]
    pub fn paper() -> Self {
        Self {
            adhesion: Adhesion::Local,
            longest_only: true,
            joining: Joining::Strongest,
            ..Self::default()
        }
    }
}
