//! Recognising compressed files by their first bytes, whatever they are named.

#[cfg(feature = "compression")]
use super::decoders;
use super::{Bytes, peek::peek};
use crate::{Error, model::MAGIC};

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

const SIGNATURES: [(&[u8], Format); 8] = [
    (b"\x1f\x8b", Format::Gzip),
    (b"\xfd7zXZ\0", Format::Xz),
    (b"\x28\xb5\x2f\xfd", Format::Zstd),
    // The skippable frame with which parallel zstd begins.
    (b"\x50\x2a\x4d\x18", Format::Zstd),
    (b"BZh91AY&SY", archive("bzip2 data")),
    (b"PK\x03\x04", archive("a zip archive or an office document")),
    (
        b"mmap lm http://",
        Format::Refused {
            looks_like: "a binary KenLM model",
            remedy: "Use the ARPA file that it was built from.",
        },
    ),
    (
        &MAGIC,
        Format::Refused { looks_like: "a Tolmach model", remedy: "Check the order of the files." },
    ),
];

pub(super) fn decompressed(bytes: Bytes, name: &str) -> Result<Bytes, Error> {
    let (head, bytes) = peek(bytes, SIGNATURES.iter().map(|(signature, _)| *signature))
        .map_err(|cause| Error::Read { file: name.to_owned(), cause })?;
    let Some(&(_, format)) = SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature))
    else {
        return Ok(bytes);
    };
    match format {
        Format::Refused { looks_like, remedy } => {
            Err(Error::NotText { file: name.to_owned(), looks_like, remedy })
        }
        #[cfg(feature = "compression")]
        Format::Gzip => Ok(decoders::gzip(bytes)),
        #[cfg(feature = "compression")]
        Format::Xz => Ok(decoders::xz(bytes)),
        #[cfg(feature = "compression")]
        Format::Zstd => Ok(decoders::zstd(bytes)),
        #[cfg(not(feature = "compression"))]
        Format::Gzip | Format::Xz | Format::Zstd => Err(Error::MissingFeature {
            file: name.to_owned(),
            needs: "compressed data".to_owned(),
            feature: "compression",
        }),
    }
}
