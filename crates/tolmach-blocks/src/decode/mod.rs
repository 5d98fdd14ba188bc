//! Translating by overlapping blocks.

mod choices;
mod features;
mod join;
mod search;

use serde::{Deserialize, Serialize};
use tolmach_core::search::{UnknownWords, in_pieces};
use tolmach_core::{Decoder, Request, Translation, Tunable, Weights};

use crate::{BlockModel, Error};
use features::Values;

/// The most tokens that are searched together.
const LONGEST_PIECE: usize = 200;

/// The correction for a word that two overlapping blocks both count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Adhesion {
    /// Nothing.
    None,
    /// One over the word's probability: equation (15).
    #[default]
    Global,
    /// P(a word b) / (P(a word) P(word b)), averaged over its contexts: equation (16).
    Local,
}

/// How a [`BlockDecoder`] covers a sentence and joins the translations.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct BlockSearch {
    /// The factor for each doubled word.
    pub adhesion: Adhesion,
    /// Whether to skip any block that lies inside a longer one of the sentence, as the paper does.
    /// Otherwise the search chooses among all.
    pub longest_only: bool,
    /// Whether two of a source word's three best translations count as a doubled word.
    pub synonyms: bool,
}

impl Default for BlockSearch {
    fn default() -> Self {
        Self { adhesion: Adhesion::default(), longest_only: false, synonyms: true }
    }
}

/// Covers a sentence from left to right with blocks that may overlap, and joins their translations.
///
/// The source spans of a translation's segments may therefore overlap too.
#[derive(Clone, Debug)]
pub struct BlockDecoder {
    model: BlockModel,
    weights: Weights,
    weight_values: Values,
    search: BlockSearch,
    beam: usize,
    unknown_words: UnknownWords,
}

impl BlockDecoder {
    /// A decoder whose features have their default weights, unless `weights` has others.
    ///
    /// # Errors
    /// [`Error::Weights`] if `weights` do not fit the features.
    pub fn new(model: BlockModel, weights: &Weights, search: &BlockSearch) -> Result<Self, Error> {
        let weights = features::default_weights().overridden(weights)?;
        let (search, unknown_words) = (search.clone(), UnknownWords::default());
        Ok(Self {
            model,
            weight_values: flattened(&weights),
            weights,
            search,
            beam: 20,
            unknown_words,
        })
    }

    /// Keeps this many hypotheses, but at least one, for each number of covered words. The default
    /// is 20.
    #[must_use]
    pub fn with_beam(self, beam: usize) -> Self {
        Self { beam: beam.max(1), ..self }
    }

    /// Sets how to handle a word that has no translation. By default it is copied.
    #[must_use]
    pub fn with_unknown_words(self, unknown_words: UnknownWords) -> Self {
        Self { unknown_words, ..self }
    }
}

fn flattened(weights: &Weights) -> Values {
    let mut values = Values::default();
    values.0.iter_mut().zip(weights.values()).for_each(|(slot, weight)| *slot = weight);
    values
}

impl Decoder for BlockDecoder {
    fn weights(&self) -> &Weights {
        &self.weights
    }

    fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
        in_pieces(request, LONGEST_PIECE, |piece| self.decode_piece(piece))
    }
}

impl Tunable for BlockDecoder {
    fn is_tunable(&self, feature: &str) -> bool {
        features::is_tunable(feature)
    }

    fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable> {
        let weights = self.weights.with_values(values);
        Box::new(Self { weight_values: flattened(&weights), weights, ..self.clone() })
    }
}
