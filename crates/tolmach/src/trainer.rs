//! The training pipeline: text, ids, links, tables.

use std::sync::Arc;

use tolmach_align::AlignerTrainer;
use tolmach_core::{Alignment, Bitext, Monitor, Text, Weights};
use tolmach_corpus::{Lines, ParallelCorpus};
use tolmach_lm::NgramModel;
use tolmach_phrase::Table;
use tolmach_reorder::OrientationCounts;

use crate::features::FeatureKind;
use crate::surface::{Prepared, Surface};
use crate::translator::Parts;
use crate::{Error, TrainingSettings, Translator, train_aligner};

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

    /// Trains a translator from the corpus's source language into its target language.
    pub fn train(&self, corpus: &ParallelCorpus) -> Result<Translator, Error> {
        let Self { settings, monitor, .. } = self;
        settings.check()?;
        monitor.stage("Tokenising", 0)?;
        let (surface, Prepared { bitext: unfiltered, more_target }) =
            Surface::learn(corpus, &self.language_model_text, settings.tokenization);
        let report = settings.filter.apply(&unfiltered);
        report.warning().inspect(|warning| monitor.warn(warning));
        if report.kept.is_empty() {
            return Err(Error::NoUsablePairs);
        }
        let given_alignments = self.given_alignments(&unfiltered, &report.kept)?;
        let bitext = unfiltered.select(&report.kept);
        drop(unfiltered);

        let alignments = match given_alignments {
            Some(alignments) => alignments,
            None => {
                let trainer =
                    AlignerTrainer::new(settings.aligner.clone()).with_monitor(monitor.clone());
                train_aligner(trainer, &bitext)?.align_all(&bitext, monitor)?
            }
        };
        let table = Table::extract(
            &bitext,
            &alignments,
            &[&OrientationCounts],
            &settings.phrases,
            monitor,
        )?;
        if table.is_empty() {
            monitor.warn("no phrase pairs were found, so the translator can only copy its input");
        }
        let language_model = self.language_model(bitext.target(), more_target)?;
        let parts = Parts {
            surface,
            table: Arc::new(table),
            language_model,
            kinds: FeatureKind::STANDARD.to_vec(),
        };
        let features = parts.features().expect("the table has the scores that were asked for");
        Translator::new(parts, features, &Weights::default(), &settings.search)
    }

    fn given_alignments(
        &self,
        bitext: &Bitext,
        kept: &[usize],
    ) -> Result<Option<Vec<Alignment>>, Error> {
        let Some(alignments) = &self.alignments else { return Ok(None) };
        // Checked before filtering, so that an error has the caller's pair number.
        tolmach_phrase::check_alignments(bitext, alignments)?;
        Ok(Some(kept.iter().map(|&pair| alignments[pair].clone()).collect()))
    }

    fn language_model(
        &self,
        target: &Text,
        mut more_target: Text,
    ) -> Result<Arc<NgramModel>, Error> {
        if let Some(given) = &self.language_model {
            return Ok(Arc::clone(given));
        }
        more_target.append(target);
        Ok(Arc::new(NgramModel::train(&more_target, &self.settings.language_model, &self.monitor)?))
    }
}
