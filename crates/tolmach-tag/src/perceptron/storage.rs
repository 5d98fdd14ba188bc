//! A tagger as a file, or as part of one.

use std::path::Path;

use tolmach_io::{ModelFile, ModelWriter};

use super::PerceptronTagger;
use crate::Error;

impl PerceptronTagger {
    /// The [`ModelFile::kind`] of a saved tagger.
    pub const KIND: &str = "tagger";

    /// Opens a saved tagger.
    ///
    /// # Errors
    /// If the file cannot be read, is damaged, has a newer format version, or does not hold a
    /// tagger.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_file(&ModelFile::open(path)?)
    }

    /// The tagger in a file that is already open.
    ///
    /// # Errors
    /// If the file does not hold a tagger, or one of its sections is malformed.
    pub fn from_file(file: &ModelFile) -> Result<Self, Error> {
        file.expect_kind(Self::KIND)?;
        Self::read_from(file, Self::KIND)
    }

    /// Saves it. If that fails, whatever was at `path` is left as it was.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut writer = ModelWriter::new(Self::KIND);
        self.write_to(&mut writer, Self::KIND);
        Ok(writer.save(path)?)
    }

    /// Adds the tagger to a model, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        writer.vocabulary(&format!("{name}/tags"), &self.tags);
        writer.vocabulary(&format!("{name}/clues"), &self.clues);
        writer.array(&format!("{name}/weights"), &self.weights);
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let tagger = Self {
            tags: file.vocabulary(&format!("{name}/tags"))?,
            clues: file.vocabulary(&format!("{name}/clues"))?,
            weights: file.array(&format!("{name}/weights"))?,
        };
        let fits = !tagger.tags.is_empty()
            && tagger.weights.len() == tagger.tags.len() * tagger.clues.len();
        if fits { Ok(tagger) } else { Err(file.invalid(name).into()) }
    }
}
