//! The stages of training, in order.

use tolmach_core::{Event, Metric};
use tolmach_corpus::ParallelCorpus;
use tolmach_io::Thousands;
use tolmach_io::reduce::Shards;

use super::selection::Selection;
use super::start_weights::start_weights;
use super::trainer::Trainer;
use super::updating::Updating;
use super::{budget, fitting, held_out};
use crate::component::{TrainingContext, TrainingCorpus, TrainingData};
use crate::settings::Decoding;
use crate::{DecoderKind, Error, Translator};

impl Trainer {
    /// Trains a translator from the corpus's source language into its target language.
    ///
    /// # Errors
    /// If a setting is out of range, no pair is usable, given links or tags do not fit the text, a
    /// component fails, or the work is cancelled.
    pub fn train(&self, corpus: &ParallelCorpus) -> Result<Translator, Error> {
        self.train_shards(corpus.to_shards(&self.settings.sharding(), |shard| shard)?)
    }

    /// The same model, byte for byte, from a corpus that is cut in any way: on disk, or on a cluster whose
    /// workers have [`steps`](crate::steps).
    ///
    /// # Errors
    /// As for [`train`](Self::train); if the disk or the cluster fails; or [`Error::NotOnCluster`].
    pub fn train_shards(&self, corpus: Shards<ParallelCorpus>) -> Result<Translator, Error> {
        let (plan, monitor) = (self.plan()?, &self.monitor);
        if corpus.is_remote() {
            self.check_for_cluster(&plan)?;
        }
        let unseen = match self.development.as_ref().filter(|_| self.settings.learn_from_types) {
            Some(pairs) => held_out::with_new_sources(pairs, &corpus)?,
            None => None,
        };
        let Selection { parts, pairs, words, tags, alignments, more_target, target_case, held } =
            self.select(corpus)?;
        let settings = &budget::shared_out(fitting::pruning(&self.settings, words), monitor);

        let (links, aligner) = self.links(&pairs, alignments, settings, &plan)?;
        let search = fitting::search(settings, &links.all, monitor)?;
        let corpus = TrainingCorpus::new(pairs, links, more_target, words, settings.sharding());
        let statistics = self.statistics(&plan);
        let mut context = TrainingContext::new(TrainingData {
            settings,
            monitor,
            corpus,
            tags,
            statistics,
            parts,
        });
        let updating =
            aligner.map(|aligner| Updating::new(aligner, target_case, &context)).transpose()?;
        self.add_tagger(&mut context, &plan)?;
        let stages = self.stages(&context, held.as_ref())?;
        self.add_phrase_table(&mut context, &stages)?;
        self.add_features(&mut context, &plan, &stages)?;
        updating.into_iter().try_for_each(|updating| updating.add_to(&mut context))?;
        self.add_decoder_models(&mut context)?;
        let parts = context.into_parts();

        let custom = parts.decoder();
        let mut decoding = Decoding {
            decoder: custom.map_or(settings.decoder, |_| DecoderKind::Custom),
            phrase_weights: start_weights(&plan, &parts, search.distortion_limit),
            custom_weights: custom.filter(|own| !own.uses_features()).map(|_| Default::default()),
            search,
            block_search: settings.block_search.clone(),
            markup: settings.markup.clone(),
            strips_leading_punctuation: settings.strip_leading_punctuation,
            ..Decoding::default()
        };
        *decoding.weights_mut() = settings.weights_over(std::mem::take(decoding.weights_mut()));
        if decoding.decoder.needs_blocks() {
            let given = decoding.weights_mut().clone();
            decoding.block_weights.fill(given);
        }
        let mut translator = Translator::new(parts, decoding)?;
        if settings.max_size.is_some() {
            translator = translator.shrunk(settings.max_size, monitor)?;
        }
        match (unseen.as_ref().or(self.development.as_ref()), &held) {
            (Some(given), Some(held)) => {
                let pairs = ParallelCorpus::from_pairs(given.pairs().chain(held.pairs()));
                self.tune(&mut translator, &pairs, "development and held-out")?;
            }
            (Some(given), None) => self.tune(&mut translator, given, "development")?,
            (None, Some(held)) => self.tune(&mut translator, held, "held-out")?,
            (None, None) => {}
        }
        translator.set_search_settings(&fitting::pop_limit(settings, &translator))?;
        Ok(translator)
    }

    fn tune(
        &self,
        translator: &mut Translator,
        pairs: &ParallelCorpus,
        origin: &str,
    ) -> Result<(), Error> {
        let (sentences, references) = match translator.decoder_kind() {
            DecoderKind::ReverseBlocks => (pairs.target(), pairs.source()),
            _ => (pairs.source(), pairs.target()),
        };
        let tuning = &fitting::tuning(&self.settings, translator, references);
        let (references, monitor) = (std::slice::from_ref(references), &self.monitor);
        let metric = self.custom.metric.as_deref();
        let tuned = match metric {
            Some(metric) => translator.tune_for(metric, sentences, references, tuning, monitor)?,
            None => translator.tune(sentences, references, tuning, monitor)?,
        };
        let (count, before) = (Thousands(pairs.len()), tuned.history[0]);
        monitor.report(Event::Summary(&format!(
            "Tuned on {count} {origin} pairs: {} {:.2}, from {before:.2}",
            metric.map_or("BLEU", Metric::name),
            tuned.score
        )));
        Ok(())
    }
}
