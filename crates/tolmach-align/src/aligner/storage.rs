//! An aligner as one file.

use std::path::Path;

use serde::{Deserialize, Serialize};
use tolmach_io::{ModelFile, ModelWriter};

use super::{Aligner, Iteration, Parameters, Refined};
use crate::lexicon::{Lexicon, Stems};
use crate::positions::Positions;
use crate::{Error, LinkSettings};

#[derive(Serialize, Deserialize)]
struct Description {
    links: LinkSettings,
    history: Vec<Iteration>,
    usual_threshold: f32,
    /// Format 1 has neither of these.
    #[serde(default)]
    refined: Refined,
    #[serde(default)]
    ensemble: usize,
}

impl Aligner {
    /// The [`ModelFile::kind`] of a saved aligner.
    pub const KIND: &str = "aligner";

    /// Opens a saved aligner, which is mapped into memory rather than read.
    ///
    /// # Errors
    /// If the file cannot be read, is damaged, has a newer format version, or does not hold an
    /// aligner.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_file(&ModelFile::open(path)?)
    }

    /// Opens an aligner from the bytes of its file.
    ///
    /// # Errors
    /// If the bytes are damaged, have a newer format version, or are not an aligner.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_file(&ModelFile::from_bytes(bytes)?)
    }

    /// The aligner in a file that is already open.
    ///
    /// # Errors
    /// If the file does not hold an aligner, or one of its sections is malformed.
    pub fn from_file(file: &ModelFile) -> Result<Self, Error> {
        file.expect_kind(Self::KIND)?;
        Self::read_from(file, Self::KIND)
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let (mut aligner, count) = Self::read_member(file, name)?;
        for index in 0..count {
            let (member, _) = Self::read_member(file, &format!("{name}/ensemble/{index}"))?;
            if member.parameters.positions.iter().any(Option::is_none) {
                return Err(file.invalid(name).into());
            }
            aligner.ensemble.push(member);
        }
        Ok(aligner)
    }

    /// An aligner without its ensemble, and the size of that.
    fn read_member(file: &ModelFile, name: &str) -> Result<(Self, usize), Error> {
        let Description { links, history, usual_threshold, refined, ensemble } =
            file.value(&format!("{name}/description"))?;
        let stems = Stems::read_from(file, name)?;
        let lexicon = Lexicon::read_from(file, name, &stems)?;
        let positions: [Option<Positions>; 2] = file.value(&format!("{name}/positions"))?;
        let [source, target] = stems.counts();
        let fits = |(model, counts): (&Option<Positions>, [usize; 2])| {
            model.iter().all(|model| model.fits(counts))
        };
        let do_fit = positions.iter().zip([[source, target], [target, source]]).all(fits);
        if !do_fit || !refined.is_valid() || !(0.0..=1.0).contains(&usual_threshold) {
            return Err(file.invalid(name).into());
        }
        let mut aligner = Self::new(
            stems,
            Parameters { lexicon, positions, history, usual_threshold },
            LinkSettings::default(),
        );
        aligner.set_link_settings(links)?;
        aligner.refined = refined;
        Ok((aligner, ensemble))
    }

    /// Saves the aligner. If that fails, whatever was at `path` is left as it was.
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
        self.write_to(&mut writer, Self::KIND);
        writer
    }

    /// Adds the aligner to a model file, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        let description = Description {
            links: self.links.clone(),
            history: self.history().to_vec(),
            usual_threshold: self.parameters.usual_threshold,
            refined: self.refined.clone(),
            ensemble: self.ensemble.len(),
        };
        writer.value(&format!("{name}/description"), &description);
        writer.value(&format!("{name}/positions"), &self.parameters.positions);
        self.stems.write_to(writer, name);
        self.parameters.lexicon.write_to(writer, name);
        for (index, member) in self.ensemble.iter().enumerate() {
            member.write_to(writer, &format!("{name}/ensemble/{index}"));
        }
    }
}
