//! A trained model, ready to translate text.

mod answer;
mod checked;
mod confidence;
mod decoding;
mod detection;
mod documents;
mod forced;
mod guidance;
mod inspection;
mod learning;
mod prefix;
mod query;
mod search;
mod shrinking;
mod stacks;
mod storage;
mod tuning;

use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;
use tolmach_align::Channel;
use tolmach_blocks::BlockModel;
use tolmach_core::{Monitor, PhraseTable};
use tolmach_corpus::Tokenization;
use tolmach_decode::FeatureSet;
use tolmach_document::{Message, Scanner};
use tolmach_lm::NgramModel;
use tolmach_phrase::Table;
use tolmach_reorder::DiscriminativeDistortion;

use crate::builtin::Memory;
use crate::component::{Components, Parts};
use crate::settings::Decoding;
use crate::text::Surface;
use crate::{DecoderKind, Error, Glossary};
use checked::CheckedDecoder;
pub use detection::detect_language;
pub use inspection::{InspectedPiece, Inspection};
pub use learning::Learned;
pub use query::{Answer, Confidence, Query};
pub use stacks::Stacks;

/// Translates text from one language into another. Threads can share one.
pub struct Translator {
    pub(crate) parts: Parts,
    pub(crate) decoding: Decoding,
    decoder: CheckedDecoder,
    surface: Arc<Surface>,
    scanner: Scanner,
    table: Arc<Table>,
    language_models: Vec<Arc<NgramModel>>,
    memory: Option<Arc<Memory>>,
}

impl Translator {
    pub(crate) fn new(parts: Parts, mut decoding: Decoding) -> Result<Self, Error> {
        let components = parts.components();
        let decoder = decoding::build(&parts, &mut decoding)?;
        decoding::complete_weights(&parts, &mut decoding)?;
        let surface = components.get(Surface::NAME).cloned();
        Ok(Self {
            surface: surface.ok_or_else(|| Error::other("the model has no component `surface`"))?,
            scanner: Scanner::new(&decoding.markup)?,
            table: components.find().cloned().unwrap_or_default(),
            language_models: components.all().cloned().collect(),
            memory: components.find().cloned(),
            parts,
            decoding,
            decoder: CheckedDecoder { inner: decoder, file: None },
        })
    }

    /// Translates a sentence, or several if they are on lines of their own.
    ///
    /// The text is raw, unless the model was trained on tokenised text. Raw text keeps its numbers,
    /// placeholders and tags. [`answer`](Self::answer) offers more.
    ///
    /// # Errors
    /// If the model takes tagged text and a token has no tag, a custom decoder gives nothing, or a
    /// part of the file that is needed is damaged.
    pub fn translate(&self, text: &str) -> Result<String, Error> {
        self.translate_with(text, None, &Monitor::default())
    }

    /// The same, with the terms of a `glossary`. It advances `monitor` by one for each line.
    ///
    /// # Errors
    /// As for [`translate`](Self::translate), or if the work is cancelled.
    pub fn translate_with(
        &self,
        text: &str,
        glossary: Option<&Glossary>,
        monitor: &Monitor,
    ) -> Result<String, Error> {
        let lines: Vec<&str> = text.split('\n').collect();
        if lines.len() > 1
            && glossary.is_none()
            && let Some(stored) = self.exact_match(text)?
        {
            monitor.advance(lines.len())?;
            return Ok(stored);
        }
        Ok(self.translate_lines(&lines, glossary, monitor)?.join("\n"))
    }

    /// Translates each sentence, in parallel, and advances `monitor` by one for each.
    ///
    /// # Errors
    /// As for [`translate`](Self::translate), or if the work is cancelled.
    pub fn translate_all(
        &self,
        sentences: &[impl AsRef<str> + Sync],
        monitor: &Monitor,
    ) -> Result<Vec<String>, Error> {
        self.translate_lines(sentences, None, monitor)
    }

    fn translate_lines(
        &self,
        sentences: &[impl AsRef<str> + Sync],
        glossary: Option<&Glossary>,
        monitor: &Monitor,
    ) -> Result<Vec<String>, Error> {
        let translate = |sentence: &str| {
            let text = self.translate_message(&Message::from(sentence), glossary)?.to_string();
            monitor.advance(1)?;
            Ok(text)
        };
        sentences.par_iter().with_max_len(1).map(|sentence| translate(sentence.as_ref())).collect()
    }

    /// All its components, yours too.
    #[must_use]
    pub fn components(&self) -> &Components {
        self.parts.components()
    }

    /// Whether its text is raw, tokenised, or words to be cut into characters. A model may have
    /// another [tokeniser](Components::tokenizer) than the one that this names.
    #[must_use]
    pub fn tokenization(&self) -> Tokenization {
        self.surface.tokenization()
    }

    /// Whether each token of its input is `word|TAG`.
    #[must_use]
    pub fn is_tagged(&self) -> bool {
        self.surface.is_tagged()
    }

    /// Its distortion classifiers, if it was trained with them.
    pub fn discriminative_distortion(&self) -> Option<&DiscriminativeDistortion> {
        self.components().find().map(Arc::as_ref)
    }

    /// Its built-in phrase table. That is empty if it has a table of your own type, which
    /// [`decoding_table`](Self::decoding_table) gives.
    #[must_use]
    pub fn table(&self) -> &Arc<Table> {
        &self.table
    }

    /// Its n-gram models of target words. A trained translator has one, unless it was given a
    /// language model of another type.
    #[must_use]
    pub fn language_models(&self) -> &[Arc<NgramModel>] {
        &self.language_models
    }

    /// The model of the word decoders, if it was trained for one of them.
    #[must_use]
    pub fn channel(&self) -> Option<&Arc<Channel>> {
        self.components().find()
    }

    /// The model of the block decoder, if it was trained for that.
    pub fn block_model(&self) -> Option<&BlockModel> {
        self.components().find().map(Arc::as_ref)
    }

    /// Its phrase-based features.
    #[must_use]
    pub fn features(&self) -> &FeatureSet {
        self.components().features()
    }

    /// The phrase table that its decoders use: with guesses at unknown words, if it makes them.
    #[must_use]
    pub fn decoding_table(&self) -> Arc<dyn PhraseTable> {
        Arc::clone(self.components().table())
    }

    /// For the direction in which its decoder translates.
    fn surface(&self) -> &Surface {
        let reverse = self.components().get(Surface::REVERSE_NAME);
        reverse
            .filter(|_| self.decoder_kind() == DecoderKind::ReverseBlocks)
            .unwrap_or(&self.surface)
    }

    /// The name of each word's tag, if the model has a tagger.
    fn tags(&self, words: &[&str]) -> Vec<String> {
        let Some(tagger) = self.components().tagger() else { return Vec::new() };
        let names = tagger.tag_names();
        let name = |index: u16| names.get(usize::from(index)).cloned().unwrap_or_default();
        tagger.tag(words).into_iter().map(|tag| name(tag.0)).collect()
    }
}

impl fmt::Debug for Translator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Translator")
            .field("parts", &self.parts)
            .field("decoding", &self.decoding)
            .finish_non_exhaustive()
    }
}
