//! Tuning a translator on text.

use tolmach_core::{Metric, Monitor, Request, Translation};
use tolmach_corpus::Lines;
use tolmach_document::{Conservation, Marked, Message};
use tolmach_metrics::{Bleu, MetricTokenization};
use tolmach_tune::{Example, Tuned, Tuner, TuningSettings};

use super::Translator;
use super::search::as_strs;
use crate::Error;
use crate::text::Sentence;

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
        let words = |text: &Marked| self.surface().target_words(text).join(" ");
        let examples = self.examples(&self.scan_all(sentences)?, references, words)?;
        let tuned = self.tuner(&bleu, settings, monitor).tune(self.decoder(), &examples)?;
        self.set_weights(&tuned.weights)?;
        Ok(tuned)
    }

    /// As [`tune`](Self::tune), for any metric, which is given the finished text without tags.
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
        let scanned = self.scan_all(sentences)?;
        let examples = self.examples(&scanned, references, |text| text.text().to_owned())?;
        let sentences = Vec::from_iter(scanned.iter().map(|(marked, _)| self.sentence(marked)));
        let render = |example: usize, words: &[String]| {
            let (sentence, mut translation) = (&sentences[example], Translation::default());
            translation.tokens = words.to_vec();
            if self.surface().is_for_prose() {
                let words = as_strs(&sentence.words);
                Conservation::new(&self.scanner).repair(
                    &Request::new(&words),
                    &[],
                    &mut translation,
                );
            }
            sentence.plain_text(sentence.drafts(&translation)).0
        };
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

    /// Each sentence without its markup, and any tags that its tokens came with.
    fn scan_all(&self, sentences: &Lines) -> Result<Vec<(Marked, Vec<String>)>, Error> {
        let scan =
            |(line, text)| self.surface().scan(&Message::from(text), &self.scanner, Some(line));
        sentences.iter().enumerate().map(scan).collect()
    }

    pub(super) fn sentence<'a>(&'a self, marked: &'a Marked) -> Sentence<'a> {
        let mut sentence = Sentence::new(self.surface(), marked, self.source_words());
        sentence.look_up();
        sentence
    }

    fn examples(
        &self,
        sentences: &[(Marked, Vec<String>)],
        references: &[Lines],
        prepare: impl Fn(&Marked) -> String,
    ) -> Result<Vec<Example>, Error> {
        self.verify()?;
        if let Some(set) = references.iter().find(|set| set.len() != sentences.len()) {
            return Err(Error::UnequalReferences {
                sentences: sentences.len(),
                references: set.len(),
            });
        }
        let surface = self.surface();
        let example = |(line, (marked, tags)): (usize, &(Marked, Vec<String>))| {
            let references = references.iter().filter_map(|set| set.get(line));
            let references =
                references.map(|text| prepare(&surface.scan_target(text, &self.scanner)));
            let words = self.sentence(marked).words;
            let mut example = Example::new(&words, references);
            example.tags =
                if surface.is_tagged() { tags.clone() } else { self.tags(&as_strs(&words)) };
            example
        };
        Ok(sentences.iter().enumerate().map(example).collect())
    }
}
