//! Putting a model file together.

use std::{any::Any, borrow::Cow, convert::Infallible, path::Path};

use bytemuck::Pod;
use serde::Serialize;
use tolmach_core::Vocabulary;

use super::words::IndexedWords;
use super::{ALIGNMENT, Directory, Header, LazyBytes, MAGIC, SectionEntry, checksum};
use crate::{Error, FORMAT_VERSION, OutputFile};

/// Gathers the sections of a model, borrowing the large ones, and then saves them. Sections with the
/// same bytes are stored once.
#[derive(Debug)]
pub struct ModelWriter<'a> {
    kind: String,
    sections: Vec<(String, Content<'a>)>,
}

#[derive(Debug)]
enum Content<'a> {
    Plain(Cow<'a, [u8]>),
    Lazy(LazyBytes),
}

impl Content<'_> {
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Plain(bytes) => bytes,
            Self::Lazy(bytes) => bytes.unchecked(),
        }
    }

    fn checksum(&self) -> u64 {
        match self {
            Self::Plain(bytes) => checksum(bytes),
            Self::Lazy(bytes) => bytes.checksums().0,
        }
    }
}

impl<'a> ModelWriter<'a> {
    /// Begins a model of some kind, such as `translator`.
    #[must_use]
    pub fn new(kind: &str) -> Self {
        Self { kind: kind.to_owned(), sections: Vec::new() }
    }

    /// Adds an array, to be used in place when the model is opened.
    pub fn array<T: Pod>(&mut self, name: &str, values: &'a [T]) {
        self.sections.push((name.to_owned(), Content::Plain(bytemuck::cast_slice(values).into())));
    }

    /// Adds bytes that need not be checked until they are read.
    pub fn lazy(&mut self, name: &str, bytes: &LazyBytes) {
        self.sections.push((name.to_owned(), Content::Lazy(bytes.clone())));
    }

    /// Adds a small value, such as settings. Fields are stored by name, so that more can follow.
    ///
    /// # Panics
    /// If the value's `Serialize` fails, which a derived one never does.
    pub fn value(&mut self, name: &str, value: &impl Serialize) {
        self.sections.push((name.to_owned(), Content::Plain(to_cbor(value).into())));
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
        self.sections.push((name.to_owned(), Content::Plain(bytes.into())));
        Ok(())
    }

    /// The names of the sections so far, in order.
    #[must_use]
    pub fn section_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.sections.iter().map(|(name, _)| name.as_str())
    }

    /// Adds a vocabulary, with an index so that it opens without being read.
    pub fn vocabulary(&mut self, name: &str, vocabulary: &Vocabulary) {
        let stored = vocabulary.as_stored().and_then(|words| (words as &dyn Any).downcast_ref());
        match stored {
            Some(IndexedWords { bytes, .. }) => self.lazy(name, bytes),
            None => self.lazy(name, &IndexedWords::encode(vocabulary)),
        }
    }

    /// Saves the model atomically, and compressed if its name says so, as [`OutputFile::create_text`]
    /// does.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut file = OutputFile::create_text(path)?;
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

    /// The number of bytes that [`save`](Self::save) writes.
    #[must_use]
    pub fn size(&self) -> usize {
        self.plan().0.file_length as usize
    }

    /// The header, and the directory as it is and as it is stored.
    fn plan(&self) -> (Header, Directory, Vec<u8>) {
        let mut sections = Vec::<SectionEntry>::new();
        for (name, content) in &self.sections {
            let (bytes, checksum) = (content.bytes(), content.checksum());
            let is_lazy = matches!(content, Content::Lazy(_));
            let same_as = sections.iter().zip(&self.sections).position(|(entry, (_, earlier))| {
                (entry.checksum, entry.is_lazy) == (checksum, is_lazy)
                    && bytes.len() > ALIGNMENT
                    && earlier.bytes() == bytes
            });
            let (name, length) = (name.clone(), bytes.len());
            sections.push(SectionEntry { name, length, checksum, is_lazy, same_as });
        }
        let directory = Directory { kind: self.kind.clone(), sections };
        let stored = to_cbor(&directory);
        let file_length =
            directory.sections.iter().fold(Header::SIZE + stored.len(), |end, entry| {
                end.next_multiple_of(ALIGNMENT) + entry.stored_length()
            });
        let mut header = Header {
            magic: MAGIC,
            version: FORMAT_VERSION,
            directory_length: stored.len() as u32,
            file_length: file_length as u64,
            directory_checksum: checksum(&stored),
            checksum: 0,
        };
        header.checksum = header.expected_checksum();
        (header, directory, stored)
    }

    pub(crate) fn emit<E>(&self, mut write: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let (header, directory, stored) = self.plan();
        write(bytemuck::bytes_of(&header))?;
        write(&stored)?;
        let mut position = Header::SIZE + stored.len();
        for (entry, (_, content)) in directory.sections.iter().zip(&self.sections) {
            let start = position.next_multiple_of(ALIGNMENT);
            write(&[0; ALIGNMENT][..start - position])?;
            position = start + entry.stored_length();
            if entry.same_as.is_none() {
                write(content.bytes())?;
                if let Content::Lazy(bytes) = content {
                    write(bytes.checksums().1.as_flattened())?;
                }
            }
        }
        Ok(())
    }
}

fn to_cbor(value: &impl Serialize) -> Vec<u8> {
    cbor2::to_vec(value).expect("plain data serialises into memory")
}
