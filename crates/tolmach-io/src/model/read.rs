//! Opening a model file, and checking all of it before any of it is used.

use std::{fs::File, io::Read, ops::Range, path::Path};

use bytemuck::Pod;
use serde::de::DeserializeOwned;
use tolmach_core::Vocabulary;

use super::{ALIGNMENT, Array, Directory, Header, MAGIC, checksum};
use crate::{Error, FORMAT_VERSION, ModelFault};

/// An opened model whose checksums are all correct.
#[derive(Clone, Debug)]
pub struct ModelFile {
    name: String,
    bytes: Array<u8>,
    version: u32,
    kind: String,
    sections: Vec<(String, Range<usize>)>,
}

impl ModelFile {
    /// Maps a file into memory.
    ///
    /// While anything from it is in use, replace the file only by renaming another over it, as
    /// Tolmach does. Writing into it can crash the program.
    ///
    /// # Errors
    /// [`Error::Read`] if the file cannot be read; [`Error::Model`] if it is not a model, is
    /// truncated or damaged, or has a newer format version.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let load = |mut file: File| {
            if file.metadata()?.is_file() {
                return Array::map(&file);
            }
            // A pipe cannot be mapped, and may never end if it is not a model.
            let mut bytes = Vec::new();
            file.by_ref().take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
            if bytes == MAGIC {
                file.read_to_end(&mut bytes)?;
            }
            Ok(aligned_copy(&bytes))
        };
        match File::open(path).and_then(load) {
            Ok(bytes) => Self::verify(name, bytes),
            Err(cause) => Err(Error::Read { file: name, cause }),
        }
    }

    /// Opens a copy of a model that is already in memory.
    ///
    /// # Errors
    /// [`Error::Model`] if the bytes are not a model, are truncated or damaged, or have a newer
    /// format version.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::verify("the model".to_owned(), aligned_copy(bytes))
    }

    fn verify(name: String, bytes: Array<u8>) -> Result<Self, Error> {
        let checked = read_header(&bytes).and_then(|header| {
            let directory = read_directory(&bytes, &header)?;
            let sections = locate_sections(&bytes, &header, &directory)?;
            Ok((header.version, directory.kind, sections))
        });
        match checked {
            Ok((version, kind, sections)) => Ok(Self { name, bytes, version, kind, sections }),
            Err(fault) => Err(Error::Model { file: name, fault }),
        }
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

    /// The total size in bytes of the sections under `name`.
    pub fn part_size(&self, name: &str) -> usize {
        self.sections_under(name).map(Range::len).sum()
    }

    fn sections_under(&self, name: &str) -> impl Iterator<Item = &Range<usize>> {
        self.sections.iter().filter_map(move |(section, range)| {
            section.strip_prefix(name)?.starts_with('/').then_some(range)
        })
    }

    /// An array, without copying it.
    ///
    /// # Errors
    /// If the section is missing, or its size or alignment does not fit `T`.
    pub fn array<T: Pod>(&self, name: &str) -> Result<Array<T>, Error> {
        let section = self.sections.iter().find(|(candidate, _)| candidate == name);
        section
            .and_then(|(_, range)| self.bytes.cast(range.clone()))
            .ok_or_else(|| self.invalid(name))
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
    /// If the section is missing, or a word is not UTF-8.
    pub fn vocabulary(&self, name: &str) -> Result<Vocabulary, Error> {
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

fn aligned_copy(bytes: &[u8]) -> Array<u8> {
    let mut words = vec![0u64; bytes.len().div_ceil(size_of::<u64>())];
    bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
    let all = 0..words.len();
    let padded = Array::from(words).cast::<u8>(all);
    padded.and_then(|padded| padded.cast(0..bytes.len())).expect("anything can be seen as bytes")
}

fn damaged(detail: impl Into<String>) -> ModelFault {
    ModelFault::Damaged { detail: detail.into() }
}

fn read_header(bytes: &[u8]) -> Result<Header, ModelFault> {
    if bytes.is_empty() || !(bytes.starts_with(&MAGIC) || MAGIC.starts_with(bytes)) {
        return Err(ModelFault::NotAModel);
    }
    let truncated = ModelFault::Truncated { length: bytes.len() };
    let header: Header =
        bytemuck::pod_read_unaligned(bytes.get(..Header::SIZE).ok_or(truncated.clone())?);
    if header.version > FORMAT_VERSION {
        Err(ModelFault::Newer { version: header.version })
    } else if header.checksum != header.expected_checksum() {
        Err(damaged("its header has been altered"))
    } else if header.file_length > bytes.len() as u64 {
        Err(truncated)
    } else {
        Ok(header)
    }
}

fn read_directory(bytes: &[u8], header: &Header) -> Result<Directory, ModelFault> {
    (bytes[Header::SIZE..].get(..header.directory_length as usize))
        .filter(|directory| checksum(directory) == header.directory_checksum)
        .and_then(|directory| cbor2::from_slice(directory).ok())
        .ok_or_else(|| damaged("its directory has been altered"))
}

fn locate_sections(
    bytes: &[u8],
    header: &Header,
    directory: &Directory,
) -> Result<Vec<(String, Range<usize>)>, ModelFault> {
    let mut position = Header::SIZE + header.directory_length as usize;
    let mut sections = Vec::new();
    for section in &directory.sections {
        let start = position.next_multiple_of(ALIGNMENT);
        let range = start..start.saturating_add(section.length);
        let is_intact =
            bytes.get(range.clone()).is_some_and(|data| checksum(data) == section.checksum)
                && bytes[position..start].iter().all(|&padding| padding == 0);
        if !is_intact {
            return Err(damaged(format!("its section `{}` has been altered", section.name)));
        }
        position = range.end;
        sections.push((section.name.clone(), range));
    }
    if position == bytes.len() { Ok(sections) } else { Err(damaged("bytes follow its end")) }
}
