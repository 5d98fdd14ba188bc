//! The model container: named, checksummed arrays in one file that is used where it is mapped.
//!
//! A file is a [`Header`], a [`Directory`] in CBOR, and the sections, each padded with zeros to
//! start at a multiple of [`ALIGNMENT`]. Every byte is under some checksum. A lazy section is
//! followed by a checksum for each of its blocks.

mod array;
pub(crate) mod bits;
pub(crate) mod codebook;
mod layout;
mod lazy;
mod load;
pub(crate) mod packed;
mod read;
mod words;
mod write;

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use twox_hash::XxHash3_64;

use crate::version::MAGIC;
pub use array::Array;
pub(crate) use array::map_scratch;
pub use lazy::LazyBytes;
pub use read::ModelFile;
pub use write::ModelWriter;

#[cfg(target_endian = "big")]
compile_error!("model files are little-endian and are used in place");

const ALIGNMENT: usize = 64;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    magic: [u8; 8],
    version: u32,
    directory_length: u32,
    file_length: u64,
    directory_checksum: u64,
    /// Of the fields above.
    checksum: u64,
}

impl Header {
    const SIZE: usize = size_of::<Self>();

    fn expected_checksum(&self) -> u64 {
        checksum(&bytemuck::bytes_of(self)[..Self::SIZE - size_of::<u64>()])
    }
}

#[derive(Serialize, Deserialize)]
struct Directory {
    kind: String,
    /// In file order.
    sections: Vec<SectionEntry>,
}

#[derive(Serialize, Deserialize)]
struct SectionEntry {
    name: String,
    length: usize,
    /// In a lazy section, the seed of its blocks' checksums.
    checksum: u64,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_lazy: bool,
    /// The index of an earlier section with the same bytes. This one then takes no room.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    same_as: Option<usize>,
}

impl SectionEntry {
    /// The room that it takes in the file, without padding.
    fn stored_length(&self) -> usize {
        match (self.same_as, self.is_lazy) {
            (Some(_), _) => 0,
            (None, true) => self.length.saturating_add(lazy::checksums_length(self.length)),
            (None, false) => self.length,
        }
    }
}

/// XXH3 of the XXH3s of each mebibyte, so that all cores can share one large section.
fn checksum(bytes: &[u8]) -> u64 {
    let blocks: Vec<u64> = bytes.par_chunks(1 << 20).map(XxHash3_64::oneshot).collect();
    XxHash3_64::oneshot(bytemuck::cast_slice(&blocks))
}
