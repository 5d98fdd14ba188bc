//! The training pipeline: text, ids, links, tables.

mod held_out;
mod selection;
mod stages;

use std::sync::Arc;

use tolmach_core::{Alignment, Event, Monitor};
use tolmach_corpus::{Lines, ParallelCorpus};
use tolmach_io::Thousands;
use tolmach_lm::NgramModel;
use tolmach_tag::PerceptronTagger;

use crate::decoding::Decoding;
use crate::features::{Declaration, starting_weights};
use crate::reordering::{Learned, Tagging};
use crate::translator::Parts;
use crate::{DecoderKind, Error, TrainingSettings, Translator};
use selection::Selection;

/// Trains a [`Translator`], on all the threads of the current `rayon` pool.
///
/// The same corpus and settings give the same model, byte for byte, on any number of threads.
#[derive(Clone, Debug, Default)]
pub struct Trainer {
    settings: TrainingSettings,
    monitor: Monitor,
    alignments: Option<Vec<Alignment>>,
    language_model: Option<Arc<NgramModel>>,
    language_model_text: Lines,
    development: Option<ParallelCorpus>,
    tagging: Tagging,
    cognates: Vec<(String, String)>,
}

impl Trainer {
    /// A trainer with these settings.
    pub fn new(settings: TrainingSettings) -> Self {
        Self { settings, ..Self::default() }
    }

    /// Reports progress and warnings to `monitor`, which can also cancel training.
    pub fn with_monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Uses these links, one set for each pair of the corpus, instead of training an aligner.
    pub fn with_alignments(self, alignments: Vec<Alignment>) -> Self {
        Self { alignments: Some(alignments), ..self }
    }

    /// Uses this language model instead of training one. Its words must be tokenised and cased as
    /// the translator's are.
    pub fn with_language_model(self, model: NgramModel) -> Self {
        Self { language_model: Some(Arc::new(model)), ..self }
    }

    /// Trains the language model on this text as well as on the corpus's target side.
    pub fn with_language_model_text(self, text: Lines) -> Self {
        Self { language_model_text: text, ..self }
    }

    /// Tunes the weights on these pairs, which the corpus should not have. Without them, see
    /// [`TrainingSettings::held_out`].
    pub fn with_development_set(self, pairs: ParallelCorpus) -> Self {
        Self { development: Some(pairs), ..self }
    }

    /// Takes the source words' tags from `tagger`, and keeps it, instead of inducing word classes.
    /// It should have learned from text that is tokenised and cased much as the corpus is.
    pub fn with_tagger(self, tagger: PerceptronTagger) -> Self {
        Self { tagging: Tagging::Perceptron(Arc::new(tagger)), ..self }
    }

    /// Gives the block model these source and target words as
    /// [cognates](tolmach_blocks::BlockModel::train).
    pub fn with_cognates(self, cognates: Vec<(String, String)>) -> Self {
        Self { cognates, ..self }
    }

    /// Trains a translator from the corpus's source language into its target language.
    pub fn train(&self, corpus: &ParallelCorpus) -> Result<Translator, Error> {
        let Self { settings, monitor, .. } = self;
        settings.check()?;
        let Selection { surface, bitext, tags, alignments, mut more_target, held } =
            self.select(corpus)?;
        let links = self.links(&bitext, alignments)?;
        let table = Arc::new(self.table(&bitext, &links.all)?);
        let mut reordering = Learned::train(
            &bitext,
            &links,
            (self.tagging.clone(), tags),
            &settings.reordering,
            monitor,
        )?;
        reordering.operations = self.operations(&bitext, &links.all)?;
        drop(links);
        more_target.append(bitext.target());
        let parts = Parts {
            surface,
            table,
            reordering,
            language_models: vec![self.language_model(&more_target)?],
            class_models: self.class_models(&more_target)?,
            channel: self.channel(&bitext)?.map(Arc::new),
            blocks: self.blocks(corpus, &bitext)?,
            declarations: Declaration::all_for(settings),
        };
        let features = parts.features().expect("every model that was asked for was trained");
        let decoding = Decoding {
            decoder: settings.decoder,
            phrase_weights: starting_weights(&parts.declarations),
            search: settings.search.clone(),
            block_search: settings.block_search.clone(),
            ..Decoding::default()
        };
        let mut translator = Translator::new(parts, features, decoding)?;
        if let Some(pairs) = self.development.as_ref().or(held.as_ref()) {
            self.tune(&mut translator, pairs)?;
        }
        Ok(translator)
    }

    fn tune(&self, translator: &mut Translator, pairs: &ParallelCorpus) -> Result<(), Error> {
        let (sentences, references) = match translator.decoder_kind() {
            DecoderKind::ReverseBlocks => (pairs.target(), pairs.source()),
            _ => (pairs.source(), pairs.target()),
        };
        let references = std::slice::from_ref(references);
        let tuned = translator.tune(sentences, references, &self.settings.tuning, &self.monitor)?;
        let (count, before) = (Thousands(pairs.len()), tuned.history[0]);
        let origin = if self.development.is_some() { "development" } else { "held-out" };
        self.monitor.report(Event::Summary(&format!(
            "Tuned on {count} {origin} pairs: BLEU {:.2}, from {before:.2}",
            tuned.score
        )));
        Ok(())
    }
}
