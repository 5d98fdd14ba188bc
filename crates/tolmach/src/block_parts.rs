//! The block model of a translator, which serves both directions.

use tolmach_blocks::BlockModel;
use tolmach_io::{Error, ModelFile, ModelWriter};

use crate::surface::Surface;

#[derive(Debug)]
pub(crate) struct Blocks {
    pub(crate) model: BlockModel,
    /// For text in the target language, and its translation into the source language.
    pub(crate) reverse_surface: Surface,
}

impl Blocks {
    pub(crate) fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>) {
        self.model.write_to(writer, "blocks");
        self.reverse_surface.write_to(writer, "reverse-surface");
    }

    pub(crate) fn read_from(file: &ModelFile) -> Result<Option<Self>, Error> {
        if !file.has_part("blocks") {
            return Ok(None);
        }
        let model = BlockModel::read_from(file, "blocks")?;
        Ok(Some(Self { model, reverse_surface: Surface::read_from(file, "reverse-surface")? }))
    }
}
