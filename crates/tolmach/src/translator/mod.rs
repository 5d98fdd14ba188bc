//! A trained model, ready to translate text.

mod answer;
mod settled;
mod storage;
mod tuning;
mod typed;

use std::sync::Arc;

use rayon::prelude::*;
use tolmach_align::Channel;
use tolmach_blocks::{BlockDecoder, BlockModel, BlockSearch};
use tolmach_core::{Decoder, Monitor, PhraseTable, Tunable, Weights};
use tolmach_corpus::Tokenization;
use tolmach_decode::{FeatureSet, SearchSettings};
use tolmach_lm::NgramModel;
use tolmach_phrase::Table;
use tolmach_reorder::DiscriminativeDistortion;

use crate::block_parts::Blocks;
use crate::class_models::ClassPart;
use crate::decoding::{AnyDecoder, Decoding};
use crate::features::Declaration;
use crate::reordering::Learned;
use crate::surface::Surface;
use crate::{DecoderKind, Error, Query};

/// What training learns.
#[derive(Debug)]
pub(crate) struct Parts {
    pub(crate) surface: Surface,
    pub(crate) table: Arc<Table>,
    pub(crate) reordering: Learned,
    pub(crate) language_models: Vec<Arc<NgramModel>>,
    pub(crate) class_models: Vec<ClassPart>,
    pub(crate) channel: Option<Arc<Channel>>,
    pub(crate) blocks: Option<Blocks>,
    pub(crate) declarations: Vec<Declaration>,
}

/// Translates text from one language into another. Threads can share one.
#[derive(Debug)]
pub struct Translator {
    pub(crate) parts: Parts,
    pub(crate) decoding: Decoding,
    features: FeatureSet,
    decoder: AnyDecoder,
}

impl Translator {
    pub(crate) fn new(
        parts: Parts,
        features: FeatureSet,
        mut decoding: Decoding,
    ) -> Result<Self, Error> {
        let decoder = AnyDecoder::new(&parts, &features, &decoding)?;
        // Stored whole, so that a later release's defaults cannot change a saved model.
        decoding.phrase_weights = features.complete(&decoding.phrase_weights)?;
        if let Some(channel) = parts.noisy_channel(&decoding.word_weights) {
            decoding.word_weights.clone_from(channel?.weights());
        }
        if let Some(blocks) = &parts.blocks {
            for weights in &mut decoding.block_weights {
                let decoder =
                    BlockDecoder::new(blocks.model.clone(), weights, &decoding.block_search)?;
                weights.clone_from(decoder.weights());
            }
        }
        Ok(Self { parts, decoding, features, decoder })
    }

    /// Translates a sentence, or several if they are on lines of their own.
    ///
    /// The text is raw, unless the model was trained on tokenised text. [`answer`](Self::answer)
    /// offers more.
    pub fn translate(&self, text: &str) -> Result<String, Error> {
        let lines: Vec<&str> = text.split('\n').collect();
        Ok(self.translate_all(&lines, &Monitor::default())?.join("\n"))
    }

    /// Translates each sentence, in parallel, and advances `monitor` by one for each.
    pub fn translate_all(
        &self,
        sentences: &[impl AsRef<str> + Sync],
        monitor: &Monitor,
    ) -> Result<Vec<String>, Error> {
        let translate = |sentence: &str| {
            let text = self.answer(&Query::new(sentence))?.texts.swap_remove(0);
            monitor.advance(1)?;
            Ok(text)
        };
        sentences.par_iter().with_max_len(1).map(|sentence| translate(sentence.as_ref())).collect()
    }

    /// How it cuts its input into tokens.
    pub fn tokenization(&self) -> Tokenization {
        self.parts.surface.tokenization()
    }

    /// Whether each token of its input is `word|TAG`.
    pub fn is_tagged(&self) -> bool {
        self.parts.surface.is_tagged()
    }

    /// Its distortion classifiers, if it was trained with them.
    pub fn discriminative_distortion(&self) -> Option<&DiscriminativeDistortion> {
        self.parts.reordering.discriminative.as_ref()
    }

    /// Its phrase table.
    pub fn table(&self) -> &Arc<Table> {
        &self.parts.table
    }

    /// Its target language models. A trained translator has one.
    pub fn language_models(&self) -> &[Arc<NgramModel>] {
        &self.parts.language_models
    }

    /// What the word decoders translate by, if it was trained for one of them.
    pub fn channel(&self) -> Option<&Arc<Channel>> {
        self.parts.channel.as_ref()
    }

    /// What the block decoder translates by, if it was trained for that.
    pub fn block_model(&self) -> Option<&BlockModel> {
        self.parts.blocks.as_ref().map(|blocks| &blocks.model)
    }

    /// Its phrase-based features. Add your own to a clone, and make a
    /// [`StackDecoder`](tolmach_decode::StackDecoder) of that and the
    /// [decoding table](Self::decoding_table).
    pub fn features(&self) -> &FeatureSet {
        &self.features
    }

    /// Its phrase table as its decoders see it: with guesses at unknown words, if it makes them.
    pub fn decoding_table(&self) -> Arc<dyn PhraseTable> {
        self.parts.decoding_table()
    }

    /// Its decoder, which takes the model's words rather than text.
    pub fn decoder(&self) -> &dyn Tunable {
        self.decoder.get()
    }

    /// Which decoder that is.
    pub fn decoder_kind(&self) -> DecoderKind {
        self.decoding.decoder
    }

    /// Changes its decoder. The phrase decoders share one set of weights, and the word decoders
    /// another. Each direction of the block decoder has its own.
    pub fn set_decoder(&mut self, decoder: DecoderKind) -> Result<(), Error> {
        self.change(|decoding| decoding.decoder = decoder)
    }

    /// The weight of each of its decoder's features.
    pub fn weights(&self) -> &Weights {
        self.decoder().weights()
    }

    /// Replaces its decoder's weights. Features that are left out get their default weights.
    pub fn set_weights(&mut self, weights: &Weights) -> Result<(), Error> {
        self.change(|decoding| decoding.weights_mut().clone_from(weights))?;
        *self.decoding.weights_mut() = self.weights().clone();
        Ok(())
    }

    /// The limits of its search.
    pub fn search_settings(&self) -> &SearchSettings {
        &self.decoding.search
    }

    /// Replaces the limits of its search.
    pub fn set_search_settings(&mut self, search: &SearchSettings) -> Result<(), Error> {
        self.change(|decoding| decoding.search.clone_from(search))
    }

    /// How its block decoder covers and joins.
    pub fn block_search(&self) -> &BlockSearch {
        &self.decoding.block_search
    }

    /// Replaces how its block decoder covers and joins.
    pub fn set_block_search(&mut self, search: &BlockSearch) -> Result<(), Error> {
        self.change(|decoding| decoding.block_search.clone_from(search))
    }

    /// For the direction in which its decoder translates.
    fn surface(&self) -> &Surface {
        let blocks = self
            .parts
            .blocks
            .as_ref()
            .filter(|_| self.decoder_kind() == DecoderKind::ReverseBlocks);
        blocks.map_or(&self.parts.surface, |blocks| &blocks.reverse_surface)
    }

    fn change(&mut self, edit: impl FnOnce(&mut Decoding)) -> Result<(), Error> {
        let mut decoding = self.decoding.clone();
        edit(&mut decoding);
        self.decoder = AnyDecoder::new(&self.parts, &self.features, &decoding)?;
        self.decoding = decoding;
        Ok(())
    }
}
