//! The training pipeline: text, ids, links, tables.

use std::sync::Arc;

use tolmach_align::{Aligner, AlignerSettings, AlignerTrainer, Channel};
use tolmach_core::{Alignment, Bitext, Event, Monitor, Text};
use tolmach_corpus::{Lines, ParallelCorpus};
use tolmach_io::Thousands;
use tolmach_lm::NgramModel;
use tolmach_phrase::Table;
use tolmach_reorder::OrientationCounts;

use crate::decoding::Decoding;
use crate::features::Declaration;
use crate::surface::{Prepared, Surface};
use crate::translator::Parts;
use crate::{Error, TrainingSettings, Translator, held_out, train_aligner};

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

    /// Trains a translator from the corpus's source language into its target language.
    pub fn train(&self, corpus: &ParallelCorpus) -> Result<Translator, Error> {
        let Self { settings, monitor, .. } = self;
        settings.check()?;
        let is_usable =
            |(source, target): (&str, &str)| !source.trim().is_empty() && !target.trim().is_empty();
        if self.development.as_ref().is_some_and(|pairs| !pairs.pairs().any(is_usable)) {
            return Err(tolmach_tune::Error::NoExamples.into());
        }
        monitor.stage("Tokenising", 0)?;
        let (surface, Prepared { bitext: unfiltered, more_target }) =
            Surface::learn(corpus, &self.language_model_text, settings.tokenization);
        let report = settings.filter.apply(&unfiltered);
        report.warning().inspect(|warning| monitor.warn(warning));
        if report.kept.is_empty() {
            return Err(Error::NoUsablePairs);
        }
        let held = self.hold_out(&unfiltered, &report.kept);
        let kept = Vec::from_iter(
            report.kept.into_iter().filter(|pair| held.binary_search(pair).is_err()),
        );
        let given_alignments = self.given_alignments(&unfiltered, &kept)?;
        let more_target = held_out::removed_from(more_target, unfiltered.target(), &held);
        let bitext = unfiltered.select(&kept);
        drop(unfiltered);

        let parts = Parts {
            surface,
            table: Arc::new(self.table(&bitext, given_alignments)?),
            language_models: vec![self.language_model(bitext.target(), more_target)?],
            channel: self.channel(&bitext)?.map(Arc::new),
            declarations: Declaration::standard(),
        };
        let features = parts.features().expect("the table has the scores that were asked for");
        let decoding = Decoding {
            decoder: settings.decoder,
            search: settings.search.clone(),
            ..Decoding::default()
        };
        let mut translator = Translator::new(parts, features, decoding)?;
        let held = held
            .iter()
            .filter_map(|&pair| corpus.source().get(pair).zip(corpus.target().get(pair)));
        let held = Some(ParallelCorpus::from_pairs(held)).filter(|held| !held.is_empty());
        if let Some(pairs) = self.development.as_ref().or(held.as_ref()) {
            self.tune(&mut translator, pairs)?;
        }
        Ok(translator)
    }

    fn hold_out(&self, bitext: &Bitext, usable: &[usize]) -> Vec<usize> {
        if self.development.is_some() || self.settings.tuning.rounds == 0 {
            return Vec::new();
        }
        let held = held_out::choose(bitext, usable, self.settings.held_out);
        if self.language_model.is_some() && !held.is_empty() {
            self.monitor.warn("the given language model may have seen the corpus, so the weights are not tuned on part of it; give a development set");
            return Vec::new();
        }
        held
    }

    fn aligner(&self, settings: &AlignerSettings, bitext: &Bitext) -> Result<Aligner, Error> {
        train_aligner(
            AlignerTrainer::new(settings.clone()).with_monitor(self.monitor.clone()),
            bitext,
        )
    }

    fn table(&self, bitext: &Bitext, given: Option<Vec<Alignment>>) -> Result<Table, Error> {
        let Self { settings, monitor, .. } = self;
        let alignments = match given {
            Some(alignments) => alignments,
            None => self.aligner(&settings.aligner, bitext)?.align_all(bitext, monitor)?,
        };
        let table =
            Table::extract(bitext, &alignments, &[&OrientationCounts], &settings.phrases, monitor)?;
        if table.is_empty() {
            monitor.warn("no phrase pairs were found, so the translator can only copy its input");
        }
        Ok(table)
    }

    fn channel(&self, bitext: &Bitext) -> Result<Option<Channel>, Error> {
        if !self.settings.decoder.needs_channel() {
            return Ok(None);
        }
        Ok(Some(Channel::new(self.aligner(&self.settings.channel, bitext)?, bitext)?))
    }

    fn tune(&self, translator: &mut Translator, pairs: &ParallelCorpus) -> Result<(), Error> {
        let references = std::slice::from_ref(pairs.target());
        let tuned =
            translator.tune(pairs.source(), references, &self.settings.tuning, &self.monitor)?;
        let (count, before) = (Thousands(pairs.len()), tuned.history[0]);
        let origin = if self.development.is_some() { "development" } else { "held-out" };
        self.monitor.report(Event::Summary(&format!(
            "Tuned on {count} {origin} pairs: BLEU {:.2}, from {before:.2}",
            tuned.score
        )));
        Ok(())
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
