//! Getting a model file's bytes into memory.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::{Array, MAGIC};
use crate::ReadSettings;
use crate::lines::decompressed;

/// Models shrink far less than this, so a file that expands more is not one.
const MOST_EXPANSION: u64 = 32;

/// Small models are mostly padding, and may shrink more.
const LEAST_LIMIT: u64 = 64 << 20;

pub(super) fn load(path: &Path) -> io::Result<Array<u8>> {
    let file = File::open(path)?;
    if !file.metadata()?.is_file() {
        return read_if_model(file, u64::MAX);
    }
    let mapped = Array::map(&file)?;
    if mapped.starts_with(&MAGIC) || MAGIC.starts_with(&mapped) {
        return Ok(mapped);
    }
    let limit = LEAST_LIMIT.max(MOST_EXPANSION * mapped.len() as u64);
    match decompressed(Box::new(file), "", ReadSettings::default().max_window_bytes) {
        Ok(plain) => read_if_model(plain, limit),
        Err(_) => Ok(mapped),
    }
}

/// Stops after the first bytes of anything else, which may never end.
fn read_if_model(mut source: impl Read, limit: u64) -> io::Result<Array<u8>> {
    let mut bytes = Vec::new();
    source.by_ref().take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
    if bytes == MAGIC && source.take(limit).read_to_end(&mut bytes)? as u64 == limit {
        return Err(io::Error::other(format!(
            "it expands to over {MOST_EXPANSION} times its size\n  Decompress it first."
        )));
    }
    Ok(aligned(Array::owned_by(bytes)))
}

pub(super) fn aligned(bytes: Array<u8>) -> Array<u8> {
    if bytes.as_ptr().cast::<u64>().is_aligned() { bytes } else { aligned_copy(&bytes) }
}

pub(super) fn aligned_copy(bytes: &[u8]) -> Array<u8> {
    let mut words = vec![0u64; bytes.len().div_ceil(size_of::<u64>())];
    bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
    let all = 0..words.len();
    let padded = Array::from(words).cast::<u8>(all);
    padded.and_then(|padded| padded.cast(0..bytes.len())).expect("anything can be seen as bytes")
}
