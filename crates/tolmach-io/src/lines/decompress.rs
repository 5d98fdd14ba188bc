//! Recognising compressed files by their first bytes, whatever they are named.

use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::{Bytes, peek::peek};
use crate::{Error, model::MAGIC};

/// Four times what `xz -9` needs; a header may ask for gigabytes.
const XZ_MEMORY_KIB: u32 = 256 << 10;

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
    let packed = BufReader::with_capacity(1 << 16, bytes);
    let unpacked: Bytes = match format {
        Format::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(packed)),
        Format::Xz => Box::new(lzma_rust2::XzReader::new_mem_limit(packed, true, XZ_MEMORY_KIB)),
        Format::Zstd => {
            Box::new(ZstdFrames { packed, frame: FrameDecoder::new(), in_frame: false })
        }
        Format::Refused { looks_like, remedy } => {
            return Err(Error::NotText { file: name.to_owned(), looks_like, remedy });
        }
    };
    Ok(Box::new(Explained(unpacked)))
}

/// Says that an error comes from compressed data, which the decoders' own messages do not.
struct Explained(Bytes);

impl Read for Explained {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.0.read(into).map_err(|cause| {
            let message = format!("its compressed data is damaged or cut short ({cause})");
            io::Error::new(cause.kind(), message)
        })
    }
}

/// Every frame of a zstd file, each checked; ruzstd's own reader stops after the first.
struct ZstdFrames {
    packed: BufReader<Bytes>,
    frame: FrameDecoder,
    in_frame: bool,
}

impl ZstdFrames {
    fn begin_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.packed) {
            Ok(()) => self.in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                io::copy(&mut self.packed.by_ref().take(length.into()), &mut io::sink())?;
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }

    fn end_frame(&mut self) -> io::Result<()> {
        self.in_frame = false;
        match self.frame.get_checksum_from_data() {
            stored @ Some(_) if stored != self.frame.get_calculated_checksum() => {
                Err(io::Error::other("wrong checksum"))
            }
            _ => Ok(()),
        }
    }
}

impl Read for ZstdFrames {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.in_frame {
                if self.packed.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.begin_frame()?;
            } else if self.frame.can_collect() > 0 {
                return self.frame.read(into);
            } else if self.frame.is_finished() {
                self.end_frame()?;
            } else {
                self.frame
                    .decode_blocks(&mut self.packed, BlockDecodingStrategy::UptoBlocks(1))
                    .map_err(io::Error::other)?;
            }
        }
    }
}
