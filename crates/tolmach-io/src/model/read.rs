//! Opening a model file, and giving out its sections.

use std::{path::Path, sync::Arc};

use bytemuck::Pod;
use serde::de::DeserializeOwned;
use tolmach_core::Vocabulary;

use super::Array;
use super::layout::{
    Content, Section, altered, damaged, locate_sections, read_directory, read_header,
};
use super::lazy::{Damage, LazyBytes};
use super::load::{aligned, aligned_copy, load};
use super::words::IndexedWords;
use crate::{Error, ModelFault};

/// A file of up to this size is always checked whole, which takes about a millisecond.
const SMALL_FILE: usize = 4 << 20;

/// An opened model.
#[derive(Clone, Debug)]
pub struct ModelFile {
    name: String,
    bytes: Array<u8>,
    version: u32,
    kind: String,
    sections: Vec<Section>,
    damage: Damage,
}

impl ModelFile {
    /// Maps a file into memory, and checks all of it. A compressed file or a pipe is read instead.
    ///
    /// While anything from it is in use, replace the file only by renaming another over it, as
    /// Tolmach does. Writing into it can crash the program.
    ///
    /// # Errors
    /// [`Error::Read`] if the file cannot be read; [`Error::Model`] if it is not a model, is
    /// truncated or damaged, or has a newer format version.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_lazily(path)?.verified()
    }

    /// As [`open`](Self::open), but a large file's [lazy sections](Self::lazy) and vocabularies are
    /// checked only as they are read. Call [`check`](Self::check) before trusting what they gave.
    ///
    /// # Errors
    /// As for [`open`](Self::open), but for damage in those sections.
    pub fn open_lazily(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        match load(path.as_ref()) {
            Ok(bytes) => Self::parse(name, bytes),
            Err(cause) => Err(Error::Read { file: name, cause }),
        }
    }

    /// Opens a copy of a model that is already in memory.
    ///
    /// # Errors
    /// [`Error::Model`] if the bytes are not a model, are truncated or damaged, or have a newer
    /// format version.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::parse("the model".to_owned(), aligned_copy(bytes))?.verified()
    }

    /// Opens a model in place from bytes that `owner` holds, such as a `Vec<u8>` or what
    /// `include_bytes!` gives. They are copied only if they do not start at a multiple of 8. It is
    /// checked as by [`open_lazily`](Self::open_lazily).
    ///
    /// # Errors
    /// As for [`from_bytes`](Self::from_bytes), but for damage in lazy sections.
    pub fn from_owner(owner: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self, Error> {
        Self::from_array(Array::owned_by(owner))
    }

    pub(crate) fn from_array(bytes: Array<u8>) -> Result<Self, Error> {
        Self::parse("the model".to_owned(), aligned(bytes))
    }

    fn parse(name: String, bytes: Array<u8>) -> Result<Self, Error> {
        let damage = Damage::default();
        let checked = read_header(&bytes).and_then(|header| {
            let directory = read_directory(&bytes, &header)?;
            let sections = locate_sections(&bytes, &header, &directory, &damage)?;
            Ok((header.version, directory.kind, sections))
        });
        let file = match checked {
            Ok((version, kind, sections)) => Self { name, bytes, version, kind, sections, damage },
            Err(fault) => return Err(Error::Model { file: name, fault }),
        };
        if file.size() <= SMALL_FILE { file.verified() } else { Ok(file) }
    }

    fn verified(self) -> Result<Self, Error> {
        self.verify().map(|()| self)
    }

    /// Checks all that has not been checked yet.
    ///
    /// # Errors
    /// If any part of the file is damaged.
    pub fn verify(&self) -> Result<(), Error> {
        for section in &self.sections {
            if let Content::Lazy(bytes) = &section.content {
                bytes.verify();
            }
        }
        self.check()
    }

    /// Checks, in no time, that all that has been read so far was intact.
    ///
    /// # Errors
    /// If some of it was damaged.
    pub fn check(&self) -> Result<(), Error> {
        let Some(section) = self.damage.get() else { return Ok(()) };
        Err(Error::Model { file: self.name.clone(), fault: altered(section) })
    }

    /// The file's name, as errors give it.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The format version that the file was written in.
    #[must_use]
    pub fn version(&self) -> u32 {
        self.version
    }

    /// The file's size in bytes.
    #[must_use]
    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    /// What kind of model it holds.
    #[must_use]
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// Checks that it holds this kind of model.
    ///
    /// # Errors
    /// [`ModelFault::WrongKind`] if it holds another kind.
    pub fn expect_kind(&self, wanted: &str) -> Result<(), Error> {
        if self.kind == wanted {
            return Ok(());
        }
        let fault = ModelFault::WrongKind { found: self.kind.clone(), wanted: wanted.to_owned() };
        Err(Error::Model { file: self.name.clone(), fault })
    }

    /// Whether it has any sections under `name`.
    #[must_use]
    pub fn has_part(&self, name: &str) -> bool {
        self.sections_under(name).next().is_some()
    }

    /// The total size in bytes of the sections under `name`. A section that has the same bytes as
    /// an earlier one counts as nothing.
    #[must_use]
    pub fn part_size(&self, name: &str) -> usize {
        self.sections_under(name).map(|section| section.size).sum()
    }

    fn sections_under(&self, name: &str) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(move |section| {
            section.name.strip_prefix(name).is_some_and(|rest| rest.starts_with('/'))
        })
    }

    fn content(&self, name: &str) -> Option<&Content> {
        Some(&self.sections.iter().find(|section| section.name == name)?.content)
    }

    /// What [`ModelWriter::lazy`](crate::ModelWriter::lazy) stored.
    ///
    /// # Errors
    /// If there is no such section.
    pub fn lazy(&self, name: &str) -> Result<LazyBytes, Error> {
        match self.content(name) {
            Some(Content::Lazy(bytes)) => Ok(bytes.clone()),
            _ => Err(self.invalid(name)),
        }
    }

    /// An array, without copying it.
    ///
    /// # Errors
    /// If the section is missing, or its size or alignment does not fit `T`.
    pub fn array<T: Pod>(&self, name: &str) -> Result<Array<T>, Error> {
        let Some(Content::Checked(bytes)) = self.content(name) else {
            return Err(self.invalid(name));
        };
        bytes.cast(0..bytes.len()).ok_or_else(|| self.invalid(name))
    }

    /// A value that [`ModelWriter::value`](crate::ModelWriter::value) stored.
    ///
    /// # Errors
    /// If the section is missing, or does not deserialise as `T`.
    pub fn value<T: DeserializeOwned>(&self, name: &str) -> Result<T, Error> {
        cbor2::from_slice(&self.array::<u8>(name)?).map_err(|_| self.invalid(name))
    }

    /// A vocabulary.
    ///
    /// # Errors
    /// If the section is missing or malformed.
    pub fn vocabulary(&self, name: &str) -> Result<Vocabulary, Error> {
        if let Some(Content::Lazy(bytes)) = self.content(name) {
            let words = IndexedWords::open(bytes.clone()).ok_or_else(|| self.invalid(name))?;
            return Ok(Vocabulary::from_stored(Arc::new(words)));
        }
        // Format 1 ends each word with a byte that UTF-8 never uses.
        let bytes = self.array::<u8>(name)?;
        let mut vocabulary = Vocabulary::with_capacity(memchr::memchr_iter(0xFF, &bytes).count());
        for word in bytes.split_inclusive(|&byte| byte == 0xFF) {
            vocabulary
                .insert(str::from_utf8(&word[..word.len() - 1]).map_err(|_| self.invalid(name))?);
        }
        Ok(vocabulary)
    }

    /// The error for a section that is missing or malformed.
    #[must_use]
    pub fn invalid(&self, section: &str) -> Error {
        let fault = damaged(format!("its section `{section}` is missing or malformed"));
        Error::Model { file: self.name.clone(), fault }
    }
}
