//! An aligner as one file.

use std::path::Path;

use serde::{Deserialize, Serialize};
use tolmach_io::{ModelFile, ModelWriter};

use super::{Aligner, Iteration, Parameters};
use crate::lexicon::{Lexicon, Stems};
use crate::positions::Positions;
use crate::{Error, LinkSettings};

const NAME: &str = "aligner";

#[derive(Serialize, Deserialize)]
struct Description {
    links: LinkSettings,
    history: Vec<Iteration>,
    usual_threshold: f32,
}

impl Aligner {
    /// The [`ModelFile::kind`] of a saved aligner.
    pub const KIND: &str = "aligner";

    /// Opens a saved aligner, which is mapped into memory rather than read.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_file(&ModelFile::open(path)?)
    }

    /// Opens an aligner from the bytes of its file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_file(&ModelFile::from_bytes(bytes)?)
    }

    /// The aligner in a file that is already open.
    pub fn from_file(file: &ModelFile) -> Result<Self, Error> {
        file.expect_kind(Self::KIND)?;
        let Description { links, history, usual_threshold } =
            file.value(&format!("{NAME}/description"))?;
        let stems = Stems::read_from(file, NAME)?;
        let lexicon = Lexicon::read_from(file, NAME, &stems)?;
        let positions: [Option<Positions>; 2] = file.value(&format!("{NAME}/positions"))?;
        let [source, target] = stems.counts();
        let fits = |(model, counts): (&Option<Positions>, [usize; 2])| {
            model.iter().all(|model| model.fits(counts))
        };
        if !positions.iter().zip([[source, target], [target, source]]).all(fits) {
            return Err(file.invalid(NAME).into());
        }
        let mut aligner = Self::new(
            stems,
            Parameters { lexicon, positions, history, usual_threshold },
            LinkSettings::default(),
        );
        aligner.set_link_settings(links)?;
        Ok(aligner)
    }

    /// Saves the aligner. If that fails, whatever was at `path` is left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Ok(self.writer().save(path)?)
    }

    /// The bytes that [`save`](Self::save) writes.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.writer().to_bytes()
    }

    fn writer(&self) -> ModelWriter<'_> {
        let mut writer = ModelWriter::new(Self::KIND);
        let description = Description {
            links: self.links.clone(),
            history: self.history().to_vec(),
            usual_threshold: self.parameters.usual_threshold,
        };
        writer.value(&format!("{NAME}/description"), &description);
        writer.value(&format!("{NAME}/positions"), &self.parameters.positions);
        self.stems.write_to(&mut writer, NAME);
        self.parameters.lexicon.write_to(&mut writer, NAME);
        writer
    }
}
