//! The training pipeline: text, ids, links, tables.

mod budget;
mod fitting;
mod held_out;
mod selection;
mod stages;
mod weights;

use std::sync::Arc;

use tolmach_core::{Alignment, Event, Monitor};
use tolmach_corpus::{Lines, ParallelCorpus};
use tolmach_io::Thousands;
use tolmach_lm::NgramModel;
use tolmach_tag::PerceptronTagger;

use crate::class_models::ClassPart;
use crate::decoding::Decoding;
use crate::features::Declaration;
use crate::reordering::{Learned, Tagging};
use crate::translator::Parts;
use crate::{DecoderKind, Error, TrainingSettings, Translator};
use selection::Selection;
use stages::Stages;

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
        self.settings.check()?;
        let Selection { surface, bitext, tags, alignments, mut more_target, held } =
            self.select(corpus)?;
        let monitor = &self.monitor;
        let settings = fitting::pruning(&self.settings, &bitext, &more_target);
        let texts = [bitext.source(), bitext.target(), &more_target];
        let settings = &budget::shared_out(settings, corpus, texts, monitor);
        let stages = Stages { settings, monitor };
        let links = stages.links(&bitext, alignments)?;
        let search = fitting::search(settings, &bitext, &links.all)?;
        let table = Arc::new(stages.table(&bitext, &links.all)?);
        let tagging = (self.tagging.clone(), tags);
        let reordering = Learned::train(&bitext, links, tagging, &settings.reordering, monitor)?;
        more_target.append(bitext.target());
        let parts = Parts {
            surface,
            table,
            reordering,
            language_models: vec![match &self.language_model {
                Some(given) => Arc::clone(given),
                None => {
                    Arc::new(NgramModel::train(&more_target, &settings.language_model, monitor)?)
                }
            }],
            class_models: (settings.class_models.iter())
                .map(|settings| ClassPart::train(&more_target, settings, monitor))
                .collect::<Result<_, _>>()?,
            channel: stages.channel(&bitext)?.map(Arc::new),
            blocks: stages.blocks(corpus, &bitext, &self.cognates)?,
            declarations: Declaration::all_for(settings),
        };
        drop((bitext, more_target));
        let features = parts.features().expect("every model that was asked for was trained");
        let decoding = Decoding {
            decoder: settings.decoder,
            phrase_weights: weights::to_start_from(&parts.declarations, search.distortion_limit),
            search,
            block_search: settings.block_search.clone(),
            ..Decoding::default()
        };
        let mut translator = Translator::new(parts, features, decoding)?;
        if let Some(pairs) = self.development.as_ref().or(held.as_ref()) {
            self.tune(&mut translator, pairs)?;
        }
        translator
            .set_search_settings(&fitting::widened(settings, translator.search_settings()))?;
        Ok(translator)
    }

    fn tune(&self, translator: &mut Translator, pairs: &ParallelCorpus) -> Result<(), Error> {
        let (sentences, references) = match translator.decoder_kind() {
            DecoderKind::ReverseBlocks => (pairs.target(), pairs.source()),
            _ => (pairs.source(), pairs.target()),
        };
        let tuning = fitting::tuning(&self.settings, translator, references);
        let references = std::slice::from_ref(references);
        let tuned = translator.tune(sentences, references, &tuning, &self.monitor)?;
        let (count, before) = (Thousands(pairs.len()), tuned.history[0]);
        let origin = if self.development.is_some() { "development" } else { "held-out" };
        self.monitor.report(Event::Summary(&format!(
            "Tuned on {count} {origin} pairs: BLEU {:.2}, from {before:.2}",
            tuned.score
        )));
        Ok(())
    }
}
