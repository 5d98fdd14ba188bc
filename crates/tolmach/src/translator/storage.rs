//! A translator as one file.

use std::path::Path;

use tolmach_io::{ModelFile, ModelWriter};

use super::Translator;
use crate::Error;
use crate::compat::format_1;
use crate::component::{Manifest, ManifestEntry, Part, Registry, save_parts};
use crate::settings::Decoding;

/// The two sections that belong to no component.
const MANIFEST: &str = "manifest";
const DECODING: &str = "decoding";

impl Translator {
    /// The [`ModelFile::kind`] of a saved translator.
    pub const KIND: &str = "translator";

    /// Opens a saved translator, which is mapped into memory rather than read.
    ///
    /// A large compact model is checked for damage as it is used, so that it opens at once. A
    /// translation that would depend on a damaged part is an error instead. Call
    /// [`verify`](Self::verify) first if you read its tables or n-gram models directly.
    ///
    /// # Errors
    /// If the file cannot be read, is damaged, is not a translator, is from a later release, or
    /// needs a component that is not built in.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path, &Registry::default())
    }

    /// Opens a saved translator whose components are all in `registry`.
    ///
    /// # Errors
    /// As for [`open`](Self::open), or if a component is not in the registry or fails to load.
    pub fn open_with(path: impl AsRef<Path>, registry: &Registry) -> Result<Self, Error> {
        Self::from_file_with(&ModelFile::open_lazily(path)?, registry)
    }

    /// Opens a translator from a copy of the bytes of its file. To use bytes in place, give
    /// [`from_file`](Self::from_file) what [`ModelFile::from_owner`] makes of them.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_bytes_with(bytes, &Registry::default())
    }

    /// The same, with the components in `registry`.
    ///
    /// # Errors
    /// As for [`open_with`](Self::open_with).
    pub fn from_bytes_with(bytes: &[u8], registry: &Registry) -> Result<Self, Error> {
        Self::from_file_with(&ModelFile::from_bytes(bytes)?, registry)
    }

    /// The translator in a file that is already open.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_file(file: &ModelFile) -> Result<Self, Error> {
        Self::from_file_with(file, &Registry::default())
    }

    /// The same, with the components in `registry`.
    ///
    /// # Errors
    /// As for [`open_with`](Self::open_with).
    pub fn from_file_with(file: &ModelFile, registry: &Registry) -> Result<Self, Error> {
        let load = || Self::new(registry.load(file, &read_entries(file)?)?, read_decoding(file)?);
        let loaded = load();
        // Damage comes first, because it may be why loading failed.
        file.check()?;
        let mut translator = loaded?;
        translator.decoder.file = Some(file.clone());
        Ok(translator)
    }

    /// Checks all of the file that it was opened from, if there is one.
    ///
    /// # Errors
    /// If the file is damaged.
    pub fn verify(&self) -> Result<(), Error> {
        Ok(self.decoder.file.iter().try_for_each(ModelFile::verify)?)
    }

    /// Saves everything in one file.
    ///
    /// # Errors
    /// If the file cannot be written, a component fails to save, or the file that it was opened from
    /// is damaged. Whatever was at `path` is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.verify()?;
        Ok(self.writer()?.save(path)?)
    }

    /// The bytes that [`save`](Self::save) writes.
    ///
    /// # Panics
    /// If a component of your own fails to save, although it succeeded during training.
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.writer().unwrap_or_else(|error| panic!("{error}")).to_bytes()
    }

    /// The number of bytes that [`save`](Self::save) writes.
    ///
    /// # Errors
    /// If a component fails to save.
    pub fn size(&self) -> Result<usize, Error> {
        Ok(self.writer()?.size())
    }

    fn writer(&self) -> Result<ModelWriter<'_>, Error> {
        Ok(writer_of(self.parts.list(), &self.decoding)?.0)
    }
}

/// A translator's whole file, and the entries of its manifest.
pub(super) fn writer_of<'a>(
    parts: &'a [Part],
    decoding: &Decoding,
) -> Result<(ModelWriter<'a>, Vec<ManifestEntry>), Error> {
    let (mut writer, entries) = save_parts(parts, ModelWriter::new(Translator::KIND))?;
    writer.value(MANIFEST, &entries);
    writer.value(DECODING, decoding);
    Ok((writer, entries))
}

impl Manifest {
    /// Reads the manifest of a saved translator.
    ///
    /// # Errors
    /// If the file is not a translator, or is damaged.
    pub fn read(file: &ModelFile) -> Result<Self, Error> {
        let mut components = read_entries(file)?;
        components.iter_mut().for_each(|entry| entry.bytes = file.part_size(&entry.name));
        let mut decoding = read_decoding(file)?;
        let weights = std::mem::take(decoding.weights_mut());
        Ok(Self { components, decoder: decoding.decoder, search: decoding.search, weights })
    }
}

fn read_entries(file: &ModelFile) -> Result<Vec<ManifestEntry>, Error> {
    file.expect_kind(Translator::KIND)?;
    if file.version() == 1 { format_1::manifest_entries(file) } else { Ok(file.value(MANIFEST)?) }
}

fn read_decoding(file: &ModelFile) -> Result<Decoding, Error> {
    let mut decoding: Decoding = file.value(DECODING)?;
    // Format 1 has no such setting, and its weights were tuned with repairs.
    decoding.block_search.repairs |= file.version() == 1;
    Ok(decoding)
}
