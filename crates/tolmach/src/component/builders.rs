//! Components that make a feature or a decoder from the rest of their model.

use std::sync::Arc;

use tolmach_blocks::BlockSearch;
use tolmach_core::{Request, Tunable, Weights};
use tolmach_decode::{FeatureSet, GreedyStep, LogLinearModel, SearchSettings};

use super::components::Components;
use crate::Error;

/// A stored model whose feature also needs other components, such as the phrase table's word ids.
pub trait FeatureBuilder {
    /// Gives `features` with one more, which must be called `name`.
    ///
    /// # Errors
    /// If the model lacks something that the feature needs.
    fn add_to(
        &self,
        features: FeatureSet,
        name: &str,
        components: &Components,
    ) -> Result<FeatureSet, Error>;
}

/// Makes a decoder. A translator calls it again whenever its weights or search settings change.
pub trait DecoderBuilder: Send + Sync {
    /// The decoder.
    type Decoder: Tunable + 'static;

    /// Whether the decoder scores with the model's [features](Components::features), and so shares
    /// the phrase decoders' weights. If not, it has weights of its own, which start out empty.
    const USES_FEATURES: bool = true;

    /// Makes the decoder.
    ///
    /// # Errors
    /// If the model lacks something that it needs, or the weights do not fit it.
    fn build(&self, context: &DecoderContext<'_>) -> Result<Self::Decoder, Error>;

    /// Each step of the search, if the decoder can list them.
    fn trace(_decoder: &Self::Decoder, _request: &Request<'_>) -> Option<Vec<GreedyStep>> {
        None
    }
}

/// What a decoder is made from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DecoderContext<'a> {
    /// The model.
    pub components: &'a Components,
    /// The weights to use. A feature that they leave out gets its default weights.
    pub weights: &'a Weights,
    /// The limits of the search.
    pub search: &'a SearchSettings,
    /// The settings of the block decoder.
    pub block_search: &'a BlockSearch,
}

impl DecoderContext<'_> {
    /// The model's phrase table and features, with these weights and limits.
    ///
    /// # Errors
    /// If a setting is out of range, or the weights do not fit the features.
    pub fn log_linear_model(&self) -> Result<LogLinearModel, Error> {
        let (table, features) = (Arc::clone(self.components.table()), self.components.features());
        Ok(LogLinearModel::new(table, features.clone(), self.weights, self.search)?)
    }
}

/// A [`DecoderBuilder`] of any type.
pub(crate) trait AnyDecoderBuilder: Send + Sync {
    fn uses_features(&self) -> bool;

    fn build_any(&self, context: &DecoderContext<'_>) -> Result<Box<dyn AnyDecoder>, Error>;
}

pub(crate) trait AnyDecoder: Send + Sync {
    fn get(&self) -> &dyn Tunable;

    fn trace(&self, request: &Request<'_>) -> Option<Vec<GreedyStep>>;
}

impl<Builder: DecoderBuilder + 'static> AnyDecoderBuilder for Builder {
    fn uses_features(&self) -> bool {
        Builder::USES_FEATURES
    }

    fn build_any(&self, context: &DecoderContext<'_>) -> Result<Box<dyn AnyDecoder>, Error> {
        Ok(Box::new(Built::<Builder>(self.build(context)?)))
    }
}

struct Built<Builder: DecoderBuilder>(Builder::Decoder);

impl<Builder: DecoderBuilder> AnyDecoder for Built<Builder> {
    fn get(&self) -> &dyn Tunable {
        &self.0
    }

    fn trace(&self, request: &Request<'_>) -> Option<Vec<GreedyStep>> {
        Builder::trace(&self.0, request)
    }
}
