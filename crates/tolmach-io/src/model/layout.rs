//! Finding a file's sections, and checking all but the lazy ones.

use super::lazy::{Damage, LazyBytes};
use super::{ALIGNMENT, Array, Directory, Header, MAGIC, SectionEntry, checksum};
use crate::{FORMAT_VERSION, ModelFault};

#[derive(Clone, Debug)]
pub(super) struct Section {
    pub(super) name: String,
    pub(super) content: Content,
    /// The room that it takes in the file.
    pub(super) size: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Checked(Array<u8>),
    Lazy(LazyBytes),
}

pub(super) fn damaged(detail: impl Into<String>) -> ModelFault {
    ModelFault::Damaged { detail: detail.into() }
}

pub(super) fn read_header(bytes: &[u8]) -> Result<Header, ModelFault> {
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

pub(super) fn read_directory(bytes: &[u8], header: &Header) -> Result<Directory, ModelFault> {
    (bytes[Header::SIZE..].get(..header.directory_length as usize))
        .filter(|directory| checksum(directory) == header.directory_checksum)
        .and_then(|directory| cbor2::from_slice(directory).ok())
        .ok_or_else(|| damaged("its directory has been altered"))
}

pub(super) fn locate_sections(
    bytes: &Array<u8>,
    header: &Header,
    directory: &Directory,
    damage: &Damage,
) -> Result<Vec<Section>, ModelFault> {
    let mut position = Header::SIZE + header.directory_length as usize;
    let mut sections = Vec::<Section>::new();
    for entry in &directory.sections {
        let (start, size) = (position.next_multiple_of(ALIGNMENT), entry.stored_length());
        let end = start.saturating_add(size);
        let stored = bytes
            .cast(start..end)
            .filter(|_| bytes[position..start].iter().all(|&padding| padding == 0));
        let content = stored.and_then(|stored| match entry.same_as {
            Some(earlier) => Some(sections.get(earlier)?.content.clone()),
            None => content_of(stored, entry, damage),
        });
        let content = content.ok_or_else(|| altered(&entry.name))?;
        sections.push(Section { name: entry.name.clone(), content, size });
        position = end;
    }
    if position == bytes.len() { Ok(sections) } else { Err(damaged("bytes follow its end")) }
}

fn content_of(stored: Array<u8>, entry: &SectionEntry, damage: &Damage) -> Option<Content> {
    if !entry.is_lazy {
        return (checksum(&stored) == entry.checksum).then_some(Content::Checked(stored));
    }
    let checksums = (entry.checksum, stored.cast(entry.length..stored.len())?);
    let bytes = stored.cast(0..entry.length)?;
    Some(Content::Lazy(LazyBytes::stored(bytes, checksums, &entry.name, damage)))
}

pub(super) fn altered(section: &str) -> ModelFault {
    damaged(format!("its section `{section}` has been altered"))
}
