//! Learning and forgetting pairs after training.

use std::sync::Arc;

use tolmach_core::{Monitor, composed};
use tolmach_corpus::ParallelCorpus;
use tolmach_document::{Marked, Message};
use tolmach_io::Thousands;

use super::Translator;
use super::search::as_strs;
use crate::Error;
use crate::builtin::Memory;

/// What a translator took from a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Learned {
    /// Its phrases, their order and its n-grams, and the pair itself as an exact match.
    Everything,
    /// Only the exact match, because the pair is outside the limits on length.
    ExactMatch,
}

impl Translator {
    /// Whether it was trained as [updatable](crate::TrainingSettings::updatable), and so can learn.
    #[must_use]
    pub fn is_updatable(&self) -> bool {
        self.memory.is_some()
    }

    /// Learns a sentence and its translation, while other threads go on translating.
    ///
    /// From now on the source gets this translation, and other sentences can use its words and
    /// phrases. The latest pairs count the most. A pair that it already has is not counted twice, but
    /// becomes the latest. To keep what it learns, [`save`](Self::save) it or use a
    /// [`Journal`](crate::Journal).
    ///
    /// ```
    /// use tolmach::{ParallelCorpus, Trainer, TrainingSettings};
    ///
    /// # let pairs = [("Le chat dort.", "The cat sleeps."), ("Le chien dort.", "The dog sleeps."), ("Le chat mange.", "The cat eats.")];
    /// let mut settings = TrainingSettings::default();
    /// settings.updatable = true;
    /// let translator = Trainer::new(settings).train(&ParallelCorpus::from_pairs(pairs))?;
    ///
    /// translator.learn("Le renard dort.", "The fox sleeps.")?;
    /// assert_eq!(translator.translate("Le renard mange.")?, "The fox eats.");
    /// translator.forget("Le renard dort.", "The fox sleeps.")?;
    /// assert_eq!(translator.translate("Le renard mange.")?, "The renard eats.");
    /// # Ok::<(), tolmach::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not updatable, a side is blank, the model takes tagged text and a token has no tag, or
    /// its file is damaged.
    pub fn learn(&self, source: &str, target: &str) -> Result<Learned, Error> {
        let (memory, texts) = (self.memory()?, [composed(source), composed(target)]);
        let [source, target] = self.scan_pair(&texts[0], &texts[1])?;
        let sentence = self.sentence(&source);
        let (source, target) = (&sentence.words, sentence.words_for(&target, &memory.target_case));
        let is_counted =
            memory.learn([&texts[0], &texts[1]], [&as_strs(source), &as_strs(&target)])?;
        self.decoder.check()?;
        Ok(if is_counted { Learned::Everything } else { Learned::ExactMatch })
    }

    /// Learns each pair in order, and gives how many. Those with a blank side are left out, with a warning.
    ///
    /// # Errors
    /// As for [`learn`](Self::learn), or if the work is cancelled. It keeps the pairs before that.
    pub fn learn_all(&self, corpus: &ParallelCorpus, monitor: &Monitor) -> Result<usize, Error> {
        self.memory()?;
        monitor.stage("Learning", corpus.len())?;
        let (mut blank, mut only_stored) = (0, 0);
        for (index, plain) in corpus.pairs().enumerate() {
            let (source, target) = corpus.written_form(index).unwrap_or(plain);
            match self.learn(source, target) {
                Err(Error::BlankPair) => blank += 1,
                Err(Error::Untagged { token, .. }) => {
                    return Err(Error::Untagged { token, line: Some(index + 1) });
                }
                learned => only_stored += usize::from(learned? == Learned::ExactMatch),
            }
            monitor.advance(1)?;
        }
        for (count, fate) in [
            (blank, "left out, because a side is blank"),
            (only_stored, "kept only as exact matches, because of their lengths"),
        ] {
            if count > 0 {
                monitor.warn(&format!("pairs that are {fate}: {}", Thousands(count)));
            }
        }
        Ok(corpus.len() - blank)
    }

    /// Forgets a pair that it has [learned](Self::learn), and gives whether it had it. A pair of the
    /// training corpus cannot be forgotten.
    ///
    /// # Errors
    /// If it is not updatable.
    pub fn forget(&self, source: &str, target: &str) -> Result<bool, Error> {
        Ok(self.memory()?.forget([&composed(source), &composed(target)]))
    }

    /// Forgets each of these pairs, and gives how many of them it had.
    ///
    /// # Errors
    /// If it is not updatable.
    pub fn forget_all(&self, corpus: &ParallelCorpus) -> Result<usize, Error> {
        self.memory()?;
        let forget = |(index, plain)| {
            let (source, target) = corpus.written_form(index).unwrap_or(plain);
            self.forget(source, target).map(usize::from)
        };
        corpus.pairs().enumerate().map(forget).sum()
    }

    /// The pairs that it has learned and not forgotten, from the oldest.
    #[must_use]
    pub fn learned_pairs(&self) -> Vec<(String, String)> {
        self.memory.as_deref().map(Memory::texts).unwrap_or_default()
    }

    /// The number of those.
    #[must_use]
    pub fn learned_count(&self) -> usize {
        self.memory.as_deref().map_or(0, Memory::len)
    }

    pub(crate) fn memory(&self) -> Result<&Arc<Memory>, Error> {
        self.memory.as_ref().ok_or(Error::NotUpdatable)
    }

    /// Checks that it can learn this pair.
    pub(crate) fn check_pair(&self, source: &str, target: &str) -> Result<(), Error> {
        self.scan_pair(source, target).map(drop)
    }

    fn scan_pair(&self, source: &str, target: &str) -> Result<[Marked; 2], Error> {
        if source.trim().is_empty() || target.trim().is_empty() {
            return Err(Error::BlankPair);
        }
        let (source, _) = self.surface().scan(&Message::from(source), &self.scanner, None)?;
        Ok([source, self.surface().scan_target(target, &self.scanner)])
    }
}
