//! Tuning a translator on text.

use tolmach_core::{Metric, Monitor};
use tolmach_corpus::Lines;
use tolmach_metrics::{Bleu, MetricTokenization};
use tolmach_tune::{Example, Tuned, Tuner, TuningSettings};

use crate::{Error, Translator};

impl Translator {
    /// Tunes its decoder's weights on sentences that it was not trained on, against one or more
    /// sets of references, each with a line for every sentence.
    ///
    /// The metric is BLEU over its own tokens, which suits any script, and ignores the case of raw
    /// text.
    pub fn tune(
        &mut self,
        sentences: &Lines,
        references: &[Lines],
        settings: &TuningSettings,
        monitor: &Monitor,
    ) -> Result<Tuned, Error> {
        let mut bleu = Bleu::new(MetricTokenization::None);
        bleu.lowercase = self.tokenization().is_for_prose();
        let examples =
            self.examples(sentences, references, |text| self.surface().tokens(text).join(" "))?;
        let tuned = self.tuner(&bleu, settings, monitor).tune(self.decoder(), &examples)?;
        self.set_weights(&tuned.weights)?;
        Ok(tuned)
    }

    /// As [`tune`](Self::tune), for any metric, which is given the finished text.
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
            sentences.iter().map(|sentence| surface.tokens(sentence)).collect();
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
        if self.decoder_kind().uses_phrases() {
            let fixed = self.parts.declarations.iter().filter(|feature| feature.is_fixed);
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
            let mut example = Example::new(surface.words(&surface.tokens(&sentence)), references);
            example.tags = tags.into_iter().map(String::from).collect();
            Ok(example)
        };
        sentences.iter().enumerate().map(example).collect()
    }
}
