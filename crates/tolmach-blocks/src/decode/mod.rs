//! Translating by overlapping blocks.

mod choices;
mod features;
mod join;
mod overlap;
mod search;
mod settings;

use tolmach_core::search::{UnknownWords, in_pieces};
use tolmach_core::{Decoder, Request, Translation, Tunable, Weights};

use crate::{BlockModel, Error};
use features::Values;
pub use settings::{Adhesion, AdhesionSide, BlockSearch, Joining};

/// The most tokens that are searched together.
const LONGEST_PIECE: usize = 200;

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
        let weights = features::default_weights(&model).overridden(weights)?;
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

    /// The weights of equation (19): P(T|S) times the adhesion factors. Only what is unknown or
    /// prohibited counts besides. They are for a model with the paper's pairings.
    #[must_use]
    pub fn paper_weights() -> Weights {
        features::paper_weights()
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
