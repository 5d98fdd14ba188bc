//! Tuning a translator on text.

use tolmach_core::{Metric, Monitor};
use tolmach_corpus::Lines;
use tolmach_metrics::{Bleu, MetricTokenization};
use tolmach_tune::{Example, Tuned, Tuner, TuningSettings};

use super::Translator;
use super::answer::as_strs;
use crate::Error;

impl Translator {
    /// Tunes its decoder's weights on sentences that it was not trained on, against one or more
    /// sets of references, each with a line for every sentence.
    ///
    /// The metric is BLEU over its own tokens, which suits any script, and ignores the case of raw
    /// text.
    ///
    /// # Errors
    /// If there are no sentences, a set of references has another length, a setting is out of range,
    /// a token lacks its tag, the model's file is damaged, or the work is cancelled. The weights are then unchanged.
    pub fn tune(
        &mut self,
        sentences: &Lines,
        references: &[Lines],
        settings: &TuningSettings,
        monitor: &Monitor,
    ) -> Result<Tuned, Error> {
        let mut bleu = Bleu::new(MetricTokenization::None);
        bleu.lowercase = self.tokenization().is_for_prose();
        let examples = self
            .examples(sentences, references, |text| self.surface().target_tokens(text).join(" "))?;
        let tuned = self.tuner(&bleu, settings, monitor).tune(self.decoder(), &examples)?;
        self.set_weights(&tuned.weights)?;
        Ok(tuned)
    }

    /// As [`tune`](Self::tune), for any metric, which is given the finished text.
    ///
    /// # Errors
    /// As for [`tune`](Self::tune).
    pub fn tune_for(
        &mut self,
        metric: &dyn Metric,
        sentences: &Lines,
        references: &[Lines],
        settings: &TuningSettings,
        monitor: &Monitor,
    ) -> Result<Tuned, Error> {
        let (surface, examples) =
            (self.surface(), self.examples(sentences, references, str::to_owned)?);
        let tokens: Vec<Vec<&str>> =
            sentences.iter().map(|sentence| surface.source_tokens(sentence)).collect();
        let render =
            |example: usize, words: &[String]| surface.text(&tokens[example], words.to_vec(), &[]);
        let tuned = self
            .tuner(metric, settings, monitor)
            .with_rendering(render)
            .tune(self.decoder(), &examples)?;
        self.set_weights(&tuned.weights)?;
        Ok(tuned)
    }

    fn tuner<'a>(
        &self,
        metric: &'a dyn Metric,
        settings: &TuningSettings,
        monitor: &Monitor,
    ) -> Tuner<'a> {
        let mut settings = settings.clone();
        if self.decoding.uses_phrases() {
            let fixed = self.parts.entries().filter(|feature| feature.is_fixed);
            settings.fixed.extend(fixed.map(|feature| feature.name.clone()));
        }
        Tuner::new(settings, metric).with_monitor(monitor.clone())
    }

    fn examples(
        &self,
        sentences: &Lines,
        references: &[Lines],
        prepare: impl Fn(&str) -> String,
    ) -> Result<Vec<Example>, Error> {
        self.verify()?;
        if let Some(set) = references.iter().find(|set| set.len() != sentences.len()) {
            return Err(Error::UnequalReferences {
                sentences: sentences.len(),
                references: set.len(),
            });
        }
        let surface = self.surface();
        let example = |(line, sentence): (usize, &str)| {
            let references = references.iter().filter_map(|set| set.get(line)).map(&prepare);
            let (sentence, tags) = surface.untagged(sentence, Some(line))?;
            let words = surface.words(&surface.source_tokens(&sentence));
            let mut example = Example::new(&words, references);
            example.tags = if surface.is_tagged() {
                tags.into_iter().map(String::from).collect()
            } else {
                self.tags(&as_strs(&words))
            };
            Ok(example)
        };
        sentences.iter().enumerate().map(example).collect()
    }
}
