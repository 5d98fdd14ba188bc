//! Putting a model file together.

use std::{borrow::Cow, convert::Infallible, path::Path};

use bytemuck::Pod;
use serde::Serialize;
use tolmach_core::Vocabulary;

use super::{ALIGNMENT, Directory, Header, MAGIC, SectionEntry, checksum};
use crate::{Error, FORMAT_VERSION, OutputFile};

/// Gathers the sections of a model, borrowing the large ones, and then saves them.
#[derive(Debug)]
pub struct ModelWriter<'a> {
    kind: String,
    sections: Vec<(String, Cow<'a, [u8]>)>,
}

impl<'a> ModelWriter<'a> {
    /// Begins a model of some kind, such as `translator`.
    #[must_use]
    pub fn new(kind: &str) -> Self {
        Self { kind: kind.to_owned(), sections: Vec::new() }
    }

    /// Adds an array, to be used in place when the model is opened.
    pub fn array<T: Pod>(&mut self, name: &str, values: &'a [T]) {
        self.sections.push((name.to_owned(), Cow::Borrowed(bytemuck::cast_slice(values))));
    }

    /// Adds a small value, such as settings. Fields are stored by name, so that more can follow.
    ///
    /// # Panics
    /// If the value's `Serialize` fails, which a derived one never does.
    pub fn value(&mut self, name: &str, value: &impl Serialize) {
        self.sections.push((name.to_owned(), Cow::Owned(to_cbor(value))));
    }

    /// As [`value`](Self::value), for a type whose `Serialize` may fail.
    ///
    /// # Errors
    /// If it does. Nothing is added then.
    pub fn try_value(&mut self, name: &str, value: &impl Serialize) -> Result<(), Error> {
        let bytes = cbor2::to_vec(value).map_err(|cause| Error::Write {
            file: format!("the section `{name}`"),
            cause: std::io::Error::other(cause),
        })?;
        self.sections.push((name.to_owned(), Cow::Owned(bytes)));
        Ok(())
    }

    /// The names of the sections so far, in order.
    #[must_use]
    pub fn section_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.sections.iter().map(|(name, _)| name.as_str())
    }

    /// Adds a vocabulary.
    pub fn vocabulary(&mut self, name: &str, vocabulary: &Vocabulary) {
        let mut bytes = Vec::new();
        for word in vocabulary.words() {
            bytes.extend_from_slice(word.as_bytes());
            // UTF-8 never uses this byte.
            bytes.push(0xFF);
        }
        self.sections.push((name.to_owned(), Cow::Owned(bytes)));
    }

    /// Saves the model atomically, as [`OutputFile`] does.
    ///
    /// # Errors
    /// [`Error::Write`] if the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut file = OutputFile::create(path)?;
        self.emit(|bytes| file.write(bytes))?;
        file.commit()
    }

    /// The bytes that [`save`](Self::save) writes.
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let Ok(()) = self.emit(|bytes| {
            file.extend_from_slice(bytes);
            Ok::<(), Infallible>(())
        });
        file
    }

    fn emit<E>(&self, mut write: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let entry = |(name, bytes): &(String, Cow<[u8]>)| SectionEntry {
            name: name.clone(),
            length: bytes.len(),
            checksum: checksum(bytes),
        };
        let sections = self.sections.iter().map(entry).collect();
        let directory = to_cbor(&Directory { kind: self.kind.clone(), sections });
        let mut position = Header::SIZE + directory.len();
        let file_length = (self.sections.iter())
            .fold(position, |end, (_, bytes)| end.next_multiple_of(ALIGNMENT) + bytes.len());
        let mut header = Header {
            magic: MAGIC,
            version: FORMAT_VERSION,
            directory_length: directory.len() as u32,
            file_length: file_length as u64,
            directory_checksum: checksum(&directory),
            checksum: 0,
        };
        header.checksum = header.expected_checksum();
        write(bytemuck::bytes_of(&header))?;
        write(&directory)?;
        for (_, bytes) in &self.sections {
            let start = position.next_multiple_of(ALIGNMENT);
            write(&[0; ALIGNMENT][..start - position])?;
            write(bytes)?;
            position = start + bytes.len();
        }
        Ok(())
    }
}

fn to_cbor(value: &impl Serialize) -> Vec<u8> {
    cbor2::to_vec(value).expect("plain data serialises into memory")
}
