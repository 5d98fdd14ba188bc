//! A translator as one file.

use std::{path::Path, sync::Arc};

use tolmach_align::Channel;
use tolmach_io::{ModelFile, ModelWriter};
use tolmach_lm::NgramModel;
use tolmach_phrase::Table;

use super::{Parts, Translator};
use crate::Error;
use crate::block_parts::Blocks;
use crate::class_models::ClassPart;
use crate::features::{Declaration, FeatureKind, names_of};
use crate::reordering::Learned;
use crate::surface::Surface;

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
        let declarations: Vec<Declaration> = file.value("features")?;
        let language_models = names_of(&declarations, FeatureKind::LanguageModel)
            .map(|name| NgramModel::read_from(file, name).map(Arc::new));
        let channel =
            file.has_part("channel").then(|| Channel::read_from(file, "channel").map(Arc::new));
        let parts = Parts {
            surface: Surface::read_from(file, "surface")?,
            table: Arc::new(Table::read_from(file, "phrases")?),
            reordering: Learned::read_from(file)?,
            language_models: language_models.collect::<Result<_, _>>()?,
            class_models: names_of(&declarations, FeatureKind::ClassModel)
                .map(|name| ClassPart::read_from(file, name))
                .collect::<Result<_, _>>()?,
            channel: channel.transpose()?,
            blocks: Blocks::read_from(file)?,
            declarations,
        };
        let features = parts.features().ok_or_else(|| file.invalid("phrases"))?;
        Self::new(parts, features, file.value("decoding")?)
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
        let Parts {
            surface,
            table,
            reordering,
            language_models,
            class_models,
            channel,
            blocks,
            declarations,
        } = &self.parts;
        writer.value("features", declarations);
        writer.value("decoding", &self.decoding);
        surface.write_to(&mut writer, "surface");
        table.write_to(&mut writer, "phrases");
        reordering.write_to(&mut writer);
        names_of(declarations, FeatureKind::LanguageModel)
            .zip(language_models)
            .for_each(|(name, model)| model.write_to(&mut writer, name));
        names_of(declarations, FeatureKind::ClassModel)
            .zip(class_models)
            .for_each(|(name, part)| part.write_to(&mut writer, name));
        channel.iter().for_each(|channel| channel.write_to(&mut writer, "channel"));
        blocks.iter().for_each(|blocks| blocks.write_to(&mut writer));
        writer
    }
}
