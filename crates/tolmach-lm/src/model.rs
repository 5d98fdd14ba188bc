//! The language model as users meet it.

use std::f32::consts::LN_10;
use std::ops::Deref;
use std::sync::OnceLock;

use tolmach_core::{LanguageModel, Monitor, Text, Vocabulary, WordId};
use tolmach_io::{ModelFault, Spill};

use crate::automaton::Automaton;
use crate::compact::Compact;
use crate::counts::CountTable;
use crate::ngrams::{END, Ngram, NgramState, Ngrams, START, is_well_formed, symbol};
use crate::spellings::Spellings;
use crate::storage::Storage;
use crate::{Error, NgramCounts, NgramSettings, estimate::estimate};

/// A back-off n-gram model. Its scores are exact, unless an [`NgramPruner`](crate::NgramPruner) made it.
#[derive(Clone, Debug)]
pub struct NgramModel {
    pub(crate) vocabulary: Vocabulary,
    pub(crate) storage: Storage,
    /// Built by the first query that spells words as an ARPA file does.
    pub(crate) spellings: OnceLock<Spellings>,
}

impl NgramModel {
    /// The [kind](tolmach_io::ModelFile::kind) of a language model that is saved alone.
    pub const KIND: &str = "language-model";

    /// Estimates an interpolated modified Kneser-Ney model. Empty sentences are skipped.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings are invalid; [`Error::NoText`] if the text has no words;
    /// [`Error::TooLarge`] if the model outgrows 32-bit positions; [`Error::Cancelled`] if the
    /// monitor cancels.
    pub fn train(text: &Text, settings: &NgramSettings, monitor: &Monitor) -> Result<Self, Error> {
        let counts = NgramCounts::for_settings(text, settings, monitor)?;
        Self::estimate(counts, text.vocabulary(), settings, monitor)
    }

    /// The same, from the counts of the text and its vocabulary.
    ///
    /// # Errors
    /// As for [`train`](Self::train), and [`Error::Settings`] if the counts are of a lower order or have
    /// other words.
    pub fn estimate(
        counts: NgramCounts,
        vocabulary: &Vocabulary,
        settings: &NgramSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        settings.check()?;
        let spill = &Spill::never();
        let mut table = CountTable::new(vocabulary.len(), settings.order, spill);
        table.append(counts)?;
        Self::from_list(vocabulary.clone(), &estimate(table, settings, spill, monitor)?)
    }

    /// The words that the model knows.
    #[must_use]
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// The same model with each word respelled, or `None` if two words would get the same spelling.
    pub fn respelled(&self, respell: impl Fn(&str) -> String) -> Option<Self> {
        let vocabulary = self.vocabulary.respelled(respell)?;
        Some(Self::from_parts(vocabulary, self.storage.clone()))
    }

    /// How many n-grams it has of each order from 1, the three markers among the unigrams.
    #[must_use]
    pub fn ngram_counts(&self) -> Vec<usize> {
        self.storage.ngram_counts()
    }

    /// Whether it is bit-packed, with quantised scores.
    #[must_use]
    pub fn is_compact(&self) -> bool {
        matches!(self.storage, Storage::Compact(_))
    }

    /// Whether it has its n-grams' words, as writing ARPA, pruning and merging need. Only a probing
    /// KenLM model does not.
    #[must_use]
    pub fn can_be_listed(&self) -> bool {
        !matches!(self.storage, Storage::Probing(_))
    }

    /// The same model with no spellings, for a caller that finds its word ids in another way.
    #[must_use]
    pub fn without_words(self) -> Self {
        Self::from_parts(Vocabulary::default(), self.storage)
    }

    pub(crate) fn from_compact(vocabulary: Vocabulary, compact: Compact) -> Self {
        Self::from_parts(vocabulary, Storage::Compact(compact))
    }

    pub(crate) fn from_parts(vocabulary: Vocabulary, storage: Storage) -> Self {
        Self { vocabulary, storage, spellings: OnceLock::new() }
    }

    pub(crate) fn from_list(
        vocabulary: Vocabulary,
        ngrams: &[impl Deref<Target = [Ngram]>],
    ) -> Result<Self, Error> {
        let orders = Vec::from_iter(ngrams.iter().map(Deref::deref));
        Ok(Self::from_parts(vocabulary, Storage::Exact(Automaton::compile(&orders)?)))
    }

    pub(crate) fn list(&self) -> Result<Ngrams, Error> {
        let ngrams = self.storage.list().ok_or(Error::OnlyHashes)?;
        if is_well_formed(&ngrams) {
            return Ok(ngrams);
        }
        let fault = ModelFault::Damaged { detail: "its n-grams do not form a model".to_owned() };
        Err(tolmach_io::Error::Model { file: "the language model".to_owned(), fault }.into())
    }
}

impl LanguageModel for NgramModel {
    type State = NgramState;

    fn word_id(&self, word: &str) -> WordId {
        self.vocabulary.id_or_unknown(word)
    }

    fn sentence_start(&self) -> NgramState {
        self.storage.step(NgramState::ROOT, START).1
    }

    fn no_context(&self) -> NgramState {
        NgramState::ROOT
    }

    #[inline]
    fn score(&self, state: NgramState, word: WordId) -> (f32, NgramState) {
        let (log10, next) = self.storage.step(state, symbol(word));
        (log10 * LN_10, next)
    }

    #[inline]
    fn score_all(&self, states: &mut [NgramState], words: &[WordId], scores: &mut [f32]) {
        self.storage.step_all(states, words, scores);
        scores.iter_mut().take(states.len().min(words.len())).for_each(|score| *score *= LN_10);
    }

    #[inline]
    fn score_end(&self, state: NgramState) -> f32 {
        self.storage.step(state, END).0 * LN_10
    }
}
