//! Opening and saving a model, in each format.

use std::fs::File;
use std::io::Cursor;
use std::path::Path;

use tolmach_core::Monitor;
use tolmach_io::{Array, LineReader, ModelFault, ModelFile, ModelWriter, OutputFile, ReadSettings};

use crate::kenlm::{self, Header, Probing, Structure};
use crate::storage::Storage;
use crate::{ArpaSettings, Error, NgramModel, arpa};

struct Shared(Array<u8>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl NgramModel {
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
        Self::from_list(vocabulary, &ngrams)
    }

    /// Reads the bytes of a binary KenLM model, which errors will call `name`.
    ///
    /// A trie is converted. A probing model is used as it is, and [has no list](Self::can_be_listed)
    /// of its n-grams.
    ///
    /// # Errors
    /// [`Error::KenLm`] if the model is damaged, has no words, is of another format version than 5, or
    /// its order is over the limit; [`Error::TooLarge`] if it outgrows 32-bit positions.
    pub fn read_kenlm(
        bytes: Array<u8>,
        name: &str,
        settings: &ArpaSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        monitor.stage("Reading the language model", 0)?;
        let failed = |problem| Error::KenLm { file: name.to_owned(), problem };
        let header = Header::read(&bytes, settings.max_order).map_err(failed)?;
        if let Structure::Trie { is_quantized, has_short_pointers } = header.structure {
            let listed = kenlm::list(&bytes, &header, [is_quantized, has_short_pointers]);
            let (vocabulary, list) = listed.map_err(failed)?;
            return Self::from_list(vocabulary, &list.finish(name, monitor)?);
        }
        let (vocabulary, probing) = Probing::new(bytes).map_err(failed)?;
        Ok(Self::from_parts(vocabulary, Storage::Probing(probing)))
    }

    /// Saves the model in the ARPA format, compressed if the name ends in `.gz`, `.xz` or `.zst`.
    ///
    /// # Errors
    /// As [`write_arpa`](Self::write_arpa), or if the build lacks the Cargo feature `compression`
    /// that the name needs.
    pub fn save_arpa(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut file = OutputFile::create_text(path)?;
        self.write_arpa(&mut file)?;
        Ok(file.commit()?)
    }

    /// Writes the model in the ARPA format.
    ///
    /// # Errors
    /// If writing fails, or the model [cannot be listed](Self::can_be_listed).
    pub fn write_arpa(&self, file: &mut OutputFile) -> Result<(), Error> {
        Ok(arpa::write(&self.list()?, &self.vocabulary, file)?)
    }

    /// Opens a file in any format: ARPA, KenLM's binary ones, or the one that [`save`](Self::save) writes.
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

    /// As [`open`](Self::open), with settings for another toolkit's file.
    ///
    /// # Errors
    /// If the file cannot be read, or is a Tolmach model that is damaged or of another kind. Otherwise
    /// as [`read_arpa`](Self::read_arpa) or [`read_kenlm`](Self::read_kenlm).
    pub fn open_with(
        path: impl AsRef<Path>,
        text: &ReadSettings,
        arpa: &ArpaSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let path = path.as_ref();
        let mapped = path.is_file().then(|| Array::map(&File::open(path).ok()?).ok()).flatten();
        if let Some(bytes) = mapped.filter(|bytes| kenlm::is_kenlm(bytes)) {
            return Self::read_kenlm(bytes, &path.display().to_string(), arpa, monitor);
        }
        // A pipe can be read only once, so it is assumed to be ARPA text.
        match path.is_file().then(|| ModelFile::open(path)) {
            None | Some(Err(tolmach_io::Error::Model { fault: ModelFault::NotAModel, .. })) => {
                Self::read_arpa(LineReader::open(path, text)?, arpa, monitor)
            }
            Some(file) => Self::from_file(&file?),
        }
    }

    /// The model in the bytes of a file in any of those formats. A binary one is used in place.
    ///
    /// # Errors
    /// As [`open_with`](Self::open_with).
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Error> {
        let (bytes, name) = (Array::from(bytes), "the language model");
        let (arpa, monitor) = (ArpaSettings::default(), Monitor::default());
        if kenlm::is_kenlm(&bytes) {
            return Self::read_kenlm(bytes, name, &arpa, &monitor);
        }
        match ModelFile::from_owner(Shared(bytes.clone())) {
            Err(tolmach_io::Error::Model { fault: ModelFault::NotAModel, .. }) => {
                let text = LineReader::new(Cursor::new(Shared(bytes)), name, &Default::default())?;
                Self::read_arpa(text, &arpa, &monitor)
            }
            file => Self::from_file(&file.and_then(|file| file.verify().map(|()| file))?),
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
        Ok(self.writer().save(path)?)
    }

    /// The bytes that [`save`](Self::save) writes.
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.writer().to_bytes()
    }

    fn writer(&self) -> ModelWriter<'_> {
        let mut writer = ModelWriter::new(Self::KIND);
        self.write_to(&mut writer, "lm");
        writer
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
        Ok(Self::from_parts(vocabulary, Storage::read_from(file, name)?))
    }
}
