//! The language model as users meet it.

use std::f32::consts::LN_10;
use std::path::Path;

use tolmach_core::{LanguageModel, Monitor, Text, Vocabulary, WordId};
use tolmach_io::{LineReader, ModelFault, ModelFile, ModelWriter, OutputFile, ReadSettings};

use crate::automaton::Automaton;
use crate::compact::Compact;
use crate::ngrams::{END, NgramState, Ngrams, START, symbol};
use crate::storage::Storage;
use crate::{ArpaSettings, Error, NgramSettings, arpa, estimate::estimate};

/// A back-off n-gram model. Its scores are exact, unless an [`NgramPruner`](crate::NgramPruner) made it.
#[derive(Clone, Debug)]
pub struct NgramModel {
    vocabulary: Vocabulary,
    storage: Storage,
}

impl NgramModel {
    /// The [`ModelFile::kind`] of a language model that is saved alone.
    pub const KIND: &str = "language-model";

    /// Estimates an interpolated modified Kneser-Ney model. Empty sentences are skipped.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings are invalid; [`Error::NoText`] if the text has no words;
    /// [`Error::TooLarge`] if the model outgrows 32-bit positions; [`Error::Cancelled`] if the
    /// monitor cancels.
    pub fn train(text: &Text, settings: &NgramSettings, monitor: &Monitor) -> Result<Self, Error> {
        settings.check()?;
        monitor.stage("Training the language model", settings.order + 1)?;
        let automaton = Automaton::compile(&estimate(text, settings, monitor)?)?;
        monitor.advance(1)?;
        Ok(Self { vocabulary: text.vocabulary().clone(), storage: Storage::Exact(automaton) })
    }

    /// Reads a model in the ARPA format.
    ///
    /// # Errors
    /// [`Error::Io`] if the file is unreadable or malformed, or its order is over the limit;
    /// [`Error::TooLarge`] if the model outgrows 32-bit positions; [`Error::Cancelled`] if the
    /// monitor cancels.
    pub fn read_arpa(
        reader: LineReader,
        settings: &ArpaSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        monitor.stage("Reading the language model", 0)?;
        let (vocabulary, ngrams) = arpa::read(reader, settings, monitor)?;
        Ok(Self { vocabulary, storage: Storage::Exact(Automaton::compile(&ngrams)?) })
    }

    /// Saves the model in the ARPA format, compressed if the name ends in `.gz`.
    ///
    /// # Errors
    /// If the file cannot be written, or its name ends in `.gz` and the build lacks the Cargo
    /// feature `compression`.
    pub fn save_arpa(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut file = OutputFile::create_text(path)?;
        arpa::write(&self.storage.list(), &self.vocabulary, &mut file)?;
        Ok(file.commit()?)
    }

    /// Opens a file in either format: ARPA, or the one that [`save`](Self::save) writes.
    ///
    /// # Errors
    /// As [`open_with`](Self::open_with).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(
            path,
            &ReadSettings::default(),
            &ArpaSettings::default(),
            &Monitor::default(),
        )
    }

    /// As [`open`](Self::open), with settings for an ARPA file.
    ///
    /// # Errors
    /// If the file cannot be read, or is a Tolmach model that is damaged or of another kind. For an
    /// ARPA file, as [`read_arpa`](Self::read_arpa).
    pub fn open_with(
        path: impl AsRef<Path>,
        text: &ReadSettings,
        arpa: &ArpaSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let path = path.as_ref();
        // A pipe can be read only once, so it is assumed to be ARPA text.
        match path.is_file().then(|| ModelFile::open(path)) {
            None | Some(Err(tolmach_io::Error::Model { fault: ModelFault::NotAModel, .. })) => {
                Self::read_arpa(LineReader::open(path, text)?, arpa, monitor)
            }
            Some(file) => Self::from_file(&file?),
        }
    }

    /// The language model in a file that is already open.
    ///
    /// # Errors
    /// If the file does not hold a language model, or one of its sections is malformed.
    pub fn from_file(file: &ModelFile) -> Result<Self, Error> {
        file.expect_kind(Self::KIND)?;
        Ok(Self::read_from(file, "lm")?)
    }

    /// Saves the model in Tolmach's format, which opens without being parsed.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut writer = ModelWriter::new(Self::KIND);
        self.write_to(&mut writer, "lm");
        Ok(writer.save(path)?)
    }

    /// Adds the model to a larger one, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        writer.vocabulary(&format!("{name}/words"), &self.vocabulary);
        self.storage.write_to(writer, name);
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, tolmach_io::Error> {
        let vocabulary = file.vocabulary(&format!("{name}/words"))?;
        Ok(Self { vocabulary, storage: Storage::read_from(file, name)? })
    }

    /// The words that the model knows.
    #[must_use]
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// The same model with each word respelled, or `None` if two words would get the same spelling.
    pub fn respelled(&self, respell: impl Fn(&str) -> String) -> Option<Self> {
        let vocabulary = self.vocabulary.respelled(respell)?;
        Some(Self { vocabulary, storage: self.storage.clone() })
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

    /// The same model with no spellings, for a caller that finds its word ids in another way.
    #[must_use]
    pub fn without_words(self) -> Self {
        Self { vocabulary: Vocabulary::default(), ..self }
    }

    pub(crate) fn from_compact(vocabulary: Vocabulary, compact: Compact) -> Self {
        Self { vocabulary, storage: Storage::Compact(compact) }
    }

    pub(crate) fn list(&self) -> Ngrams {
        self.storage.list()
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
