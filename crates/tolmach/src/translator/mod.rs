//! A trained model, ready to translate text.

mod storage;

use std::sync::Arc;

use rayon::prelude::*;
use tolmach_core::{Decoder, Monitor, Request, Translation, Weights, composed};
use tolmach_corpus::Tokenization;
use tolmach_decode::{FeatureSet, SearchSettings, StackDecoder};
use tolmach_lm::NgramModel;
use tolmach_phrase::Table;

use crate::Error;
use crate::features::{FeatureKind, assemble};
use crate::surface::Surface;

/// The search keeps every hypothesis of a sentence, so a longer line is translated in pieces.
const MAX_PIECE: usize = 1000;

/// What training learns.
#[derive(Debug)]
pub(crate) struct Parts {
    pub(crate) surface: Surface,
    pub(crate) table: Arc<Table>,
    pub(crate) language_model: Arc<NgramModel>,
    pub(crate) kinds: Vec<FeatureKind>,
}

impl Parts {
    pub(crate) fn features(&self) -> Option<FeatureSet> {
        assemble(&self.kinds, &self.table, &self.language_model)
    }
}

/// Translates text from one language into another. Threads can share one.
#[derive(Debug)]
pub struct Translator {
    parts: Parts,
    features: FeatureSet,
    decoder: StackDecoder,
}

impl Translator {
    pub(crate) fn new(
        parts: Parts,
        features: FeatureSet,
        weights: &Weights,
        search: &SearchSettings,
    ) -> Result<Self, Error> {
        let decoder = StackDecoder::new(parts.table.clone(), features.clone(), weights, search)?;
        Ok(Self { parts, features, decoder })
    }

    /// Translates a sentence, or several if they are on lines of their own.
    ///
    /// The text is raw, unless the model was trained on tokenised text. Unknown words are copied.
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
            let sentence = composed(sentence);
            let tokens = self.parts.surface.tokens(&sentence);
            let words = self.parts.surface.words(&tokens);
            let mut translation = Vec::new();
            for piece in pieces(&words) {
                monitor.check()?;
                translation.extend(self.decode_words(piece, 1).swap_remove(0).tokens);
            }
            monitor.advance(1)?;
            Ok(self.parts.surface.text(&tokens, translation))
        };
        sentences.par_iter().with_max_len(1).map(|sentence| translate(sentence.as_ref())).collect()
    }

    /// Up to `n_best` translations of a sentence as the decoder gives them: as tokens, not yet
    /// capitalised, with their scores, segments and links.
    pub fn decode(&self, sentence: &str, n_best: usize) -> Vec<Translation> {
        let surface = &self.parts.surface;
        self.decode_words(&surface.words(&surface.tokens(&composed(sentence))), n_best)
    }

    fn decode_words(&self, words: &[String], n_best: usize) -> Vec<Translation> {
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        self.decoder.decode(&Request::new(&words).n_best(n_best))
    }

    /// How it cuts its input into tokens.
    pub fn tokenization(&self) -> Tokenization {
        self.parts.surface.tokenization()
    }

    /// Its phrase table.
    pub fn table(&self) -> &Arc<Table> {
        &self.parts.table
    }

    /// Its target language model.
    pub fn language_model(&self) -> &Arc<NgramModel> {
        &self.parts.language_model
    }

    /// Its features. Add your own to a clone, and make a [`StackDecoder`] of that and the table.
    pub fn features(&self) -> &FeatureSet {
        &self.features
    }

    /// The weight of each feature.
    pub fn weights(&self) -> &Weights {
        self.decoder.weights()
    }

    /// Replaces the weights. Features that are left out get their default weights.
    pub fn set_weights(&mut self, weights: &Weights) -> Result<(), Error> {
        self.rebuild(weights, &self.search_settings().clone())
    }

    /// The limits of its search.
    pub fn search_settings(&self) -> &SearchSettings {
        self.decoder.settings()
    }

    /// Replaces the limits of its search.
    pub fn set_search_settings(&mut self, search: &SearchSettings) -> Result<(), Error> {
        self.rebuild(&self.weights().clone(), search)
    }

    fn rebuild(&mut self, weights: &Weights, search: &SearchSettings) -> Result<(), Error> {
        self.decoder =
            StackDecoder::new(self.parts.table.clone(), self.features.clone(), weights, search)?;
        Ok(())
    }
}

/// `words` whole, or cut after the last full stop that leaves each piece within [`MAX_PIECE`].
fn pieces(mut words: &[String]) -> impl Iterator<Item = &[String]> {
    std::iter::from_fn(move || {
        let length = match words.len() {
            0 => return None,
            short @ ..=MAX_PIECE => short,
            _ => words[..MAX_PIECE]
                .iter()
                .rposition(|word| word == "." || word == "。")
                .map_or(MAX_PIECE, |stop| stop + 1),
        };
        words.split_off(..length)
    })
}
