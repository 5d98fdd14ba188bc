//! The gzip, xz and zstd decoders.

mod gzip;
mod zstd;

use std::io::{self, BufReader, Read};

use super::Bytes;

const WINDOW_REMEDY: &str = "Raise `ReadSettings::max_window_bytes` to accept it.";

pub(super) fn gzip(bytes: Bytes) -> Bytes {
    with_context(gzip::Members::new(buffered(bytes)))
}

pub(super) fn xz(bytes: Bytes, window: usize) -> Bytes {
    // The decoder needs a little memory besides its window.
    let kibibytes = u32::try_from(window / 1024 + 1024).unwrap_or(u32::MAX);
    with_context(lzma_rust2::XzReader::new_mem_limit(buffered(bytes), true, kibibytes))
}

pub(super) fn zstd(bytes: Bytes, window: usize) -> Bytes {
    with_context(zstd::Frames::new(buffered(bytes), window))
}

fn buffered(bytes: Bytes) -> BufReader<Bytes> {
    BufReader::with_capacity(1 << 16, bytes)
}

fn with_context(decoder: impl Read + Send + 'static) -> Bytes {
    Box::new(WithContext(decoder))
}

/// Says that an error comes from compressed data, which the decoders' own messages do not.
struct WithContext<Decoder>(Decoder);

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("its compressed data is damaged or cut short ({0})")]
    Damaged(#[source] io::Error),
    #[error("it was compressed with a window that is over the limit ({0})\n  {WINDOW_REMEDY}")]
    Window(#[source] io::Error),
}

impl<Decoder: Read> Read for WithContext<Decoder> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.0.read(into).map_err(|cause| match cause.kind() {
            kind @ io::ErrorKind::OutOfMemory => io::Error::new(kind, Fault::Window(cause)),
            kind => io::Error::new(kind, Fault::Damaged(cause)),
        })
    }
}
