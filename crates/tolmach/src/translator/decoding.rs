//! Choosing a translator's decoder, its weights and its limits.

use tolmach_blocks::BlockSearch;
use tolmach_core::{Tunable, Weights};
use tolmach_decode::SearchSettings;

use super::Translator;
use crate::builtin::decoders;
use crate::component::{AnyDecoder, DecoderContext, Parts};
use crate::settings::Decoding;
use crate::{DecoderKind, Error};

impl Translator {
    /// Its decoder, which takes the model's words rather than text.
    ///
    /// It gives no translations once its file has shown damage; [`verify`](Self::verify) says where.
    #[must_use]
    pub fn decoder(&self) -> &dyn Tunable {
        &self.decoder
    }

    /// Which decoder that is.
    #[must_use]
    pub fn decoder_kind(&self) -> DecoderKind {
        self.decoding.decoder
    }

    /// Changes its decoder. The phrase decoders share one set of weights, and the word decoders
    /// another. Each direction of the block decoder has its own.
    ///
    /// # Errors
    /// If the model was not trained for that decoder.
    pub fn set_decoder(&mut self, decoder: DecoderKind) -> Result<(), Error> {
        self.change(|decoding| decoding.decoder = decoder)
    }

    /// The weight of each of its decoder's features.
    #[must_use]
    pub fn weights(&self) -> &Weights {
        self.decoder().weights()
    }

    /// Replaces its decoder's weights. Features that are left out get their default weights.
    ///
    /// # Errors
    /// If the weights do not fit the features. Nothing is changed then.
    pub fn set_weights(&mut self, weights: &Weights) -> Result<(), Error> {
        self.change(|decoding| decoding.weights_mut().clone_from(weights))
    }

    /// The limits of its search.
    #[must_use]
    pub fn search_settings(&self) -> &SearchSettings {
        &self.decoding.search
    }

    /// Replaces the limits of its search.
    ///
    /// # Errors
    /// If one is out of its range. Nothing is changed then.
    pub fn set_search_settings(&mut self, search: &SearchSettings) -> Result<(), Error> {
        self.change(|decoding| decoding.search.clone_from(search))
    }

    /// The search settings of its block decoder.
    #[must_use]
    pub fn block_search(&self) -> &BlockSearch {
        &self.decoding.block_search
    }

    /// Replaces the search settings of its block decoder.
    ///
    /// # Errors
    /// If that is its decoder, and a setting is out of its range. Nothing is changed then.
    pub fn set_block_search(&mut self, search: &BlockSearch) -> Result<(), Error> {
        self.change(|decoding| decoding.block_search.clone_from(search))
    }

    fn change(&mut self, edit: impl FnOnce(&mut Decoding)) -> Result<(), Error> {
        let mut decoding = self.decoding.clone();
        edit(&mut decoding);
        self.decoder.inner = build(&self.parts, &mut decoding)?;
        self.decoding = decoding;
        Ok(())
    }
}

/// Makes the chosen decoder, and stores its weights with their defaults filled in.
pub(super) fn build(parts: &Parts, decoding: &mut Decoding) -> Result<Box<dyn AnyDecoder>, Error> {
    let (kind, weights) = (decoding.decoder, std::mem::take(decoding.weights_mut()));
    let builder = decoders::builder(kind).or(parts.decoder());
    let Decoding { search, block_search, .. } = &*decoding;
    let context =
        DecoderContext { components: parts.components(), weights: &weights, search, block_search };
    let decoder = builder.ok_or(Error::NotTrainedFor { decoder: kind })?.build_any(&context);
    let decoder = decoder.map_err(|error| error.in_component("decoder", "built"))?;
    decoding.weights_mut().clone_from(decoder.get().weights());
    Ok(decoder)
}

/// Fills in the weights of the other decoders too, so that a later release's defaults cannot change
/// a saved model.
pub(super) fn complete_weights(parts: &Parts, decoding: &mut Decoding) -> Result<(), Error> {
    decoding.phrase_weights = parts.components().features().complete(&decoding.phrase_weights)?;
    let chosen = decoding.decoder;
    for kind in [DecoderKind::WordStack, DecoderKind::Blocks, DecoderKind::ReverseBlocks] {
        decoding.decoder = kind;
        if *decoding.weights_mut() == Weights::default() {
            match build(parts, decoding) {
                Ok(_) | Err(Error::NotTrainedFor { .. }) => {}
                Err(error) => return Err(error),
            }
        }
    }
    decoding.decoder = chosen;
    Ok(())
}
