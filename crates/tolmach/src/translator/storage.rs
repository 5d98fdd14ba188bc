//! A translator as one file.

use std::{path::Path, sync::Arc};

use serde::{Deserialize, Serialize};
use tolmach_core::Weights;
use tolmach_decode::SearchSettings;
use tolmach_io::{ModelFile, ModelWriter};
use tolmach_lm::NgramModel;
use tolmach_phrase::Table;

use super::{Parts, Translator};
use crate::Error;
use crate::features::FeatureKind;
use crate::surface::Surface;

#[derive(Serialize, Deserialize)]
struct Decoding {
    features: Vec<FeatureKind>,
    weights: Weights,
    search: SearchSettings,
}

impl Translator {
    /// The [`ModelFile::kind`] of a saved translator.
    pub const KIND: &str = "translator";

    /// Opens a saved translator, which is mapped into memory rather than read.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_file(&ModelFile::open(path)?)
    }

    /// Opens a translator from the bytes of its file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_file(&ModelFile::from_bytes(bytes)?)
    }

    /// The translator in a file that is already open.
    pub fn from_file(file: &ModelFile) -> Result<Self, Error> {
        file.expect_kind(Self::KIND)?;
        let decoding: Decoding = file.value("decoding")?;
        let parts = Parts {
            surface: Surface::read_from(file)?,
            table: Arc::new(Table::read_from(file, "phrases")?),
            language_model: Arc::new(NgramModel::read_from(file, "lm")?),
            kinds: decoding.features,
        };
        let features = parts.features().ok_or_else(|| file.invalid("phrases"))?;
        Self::new(parts, features, &decoding.weights, &decoding.search)
    }

    /// Saves everything in one file. If that fails, whatever was at `path` is left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Ok(self.writer().save(path)?)
    }

    /// The bytes that [`save`](Self::save) writes.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.writer().to_bytes()
    }

    fn writer(&self) -> ModelWriter<'_> {
        let mut writer = ModelWriter::new(Self::KIND);
        let (weights, search) = (self.weights().clone(), self.search_settings().clone());
        writer.value("decoding", &Decoding { features: self.parts.kinds.clone(), weights, search });
        self.parts.surface.write_to(&mut writer);
        self.parts.table.write_to(&mut writer, "phrases");
        self.parts.language_model.write_to(&mut writer, "lm");
        writer
    }
}
