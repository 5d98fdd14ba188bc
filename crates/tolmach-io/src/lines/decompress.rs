//! Recognising compressed files by their first bytes, whatever they are named.

#[cfg(feature = "compression")]
use super::decoders;
use super::{Bytes, peek::peek};
use crate::{Error, version::MAGIC};

#[derive(Clone, Copy)]
enum Format {
    Gzip,
    Xz,
    Zstd,
    Refused { looks_like: &'static str, remedy: &'static str },
}

const fn archive(looks_like: &'static str) -> Format {
    Format::Refused { looks_like, remedy: "Unpack it to plain text, or use gzip, xz or zstd." }
}

/// Any of these sixteen frames, which hold no text, may begin a zstd file.
const SKIPPABLE: [[u8; 4]; 16] = {
    let (mut frames, mut index) = ([*b"\x50\x2a\x4d\x18"; 16], 0);
    while index < frames.len() {
        frames[index][0] += index as u8;
        index += 1;
    }
    frames
};

const SIGNATURES: [(&[u8], Format); 7] = [
    (b"\x1f\x8b", Format::Gzip),
    (b"\xfd7zXZ\0", Format::Xz),
    (b"\x28\xb5\x2f\xfd", Format::Zstd),
    (b"BZh91AY&SY", archive("bzip2 data")),
    (b"PK\x03\x04", archive("a zip archive or an office document")),
    (
        b"mmap lm http://",
        Format::Refused {
            looks_like: "a binary KenLM model",
            remedy: "Give it where a language model is asked for, and as a plain file.",
        },
    ),
    (
        &MAGIC,
        Format::Refused { looks_like: "a Tolmach model", remedy: "Check the order of the files." },
    ),
];

fn signatures() -> impl Iterator<Item = (&'static [u8], Format)> + Clone {
    SIGNATURES.into_iter().chain(SKIPPABLE.iter().map(|frame| (&frame[..], Format::Zstd)))
}

fn recognize(bytes: Bytes, name: &str) -> Result<(Option<Format>, Bytes), Error> {
    let (head, bytes) = peek(bytes, signatures().map(|(signature, _)| signature))
        .map_err(|cause| Error::Read { file: name.to_owned(), cause })?;
    let found = signatures().find(|(signature, _)| head.starts_with(signature));
    Ok((found.map(|(_, format)| format), bytes))
}

/// The text in `bytes`. What is known not to be text is refused.
pub(super) fn text(bytes: Bytes, name: &str, window: usize) -> Result<Bytes, Error> {
    match recognize(decompressed(bytes, name, window)?, name)? {
        (Some(Format::Refused { looks_like, remedy }), _) => {
            Err(Error::NotText { file: name.to_owned(), looks_like, remedy })
        }
        (_, plain) => Ok(plain),
    }
}

/// `bytes` as they are, unless they are compressed.
#[cfg_attr(not(feature = "compression"), expect(unused_variables))]
pub(crate) fn decompressed(bytes: Bytes, name: &str, window: usize) -> Result<Bytes, Error> {
    match recognize(bytes, name)? {
        (None | Some(Format::Refused { .. }), bytes) => Ok(bytes),
        #[cfg(feature = "compression")]
        (Some(Format::Gzip), bytes) => Ok(decoders::gzip(bytes)),
        #[cfg(feature = "compression")]
        (Some(Format::Xz), bytes) => Ok(decoders::xz(bytes, window)),
        #[cfg(feature = "compression")]
        (Some(Format::Zstd), bytes) => Ok(decoders::zstd(bytes, window)),
        #[cfg(not(feature = "compression"))]
        (Some(Format::Gzip | Format::Xz | Format::Zstd), _) => Err(Error::MissingFeature {
            file: name.to_owned(),
            needs: "compressed data".to_owned(),
            feature: "compression",
        }),
    }
}
