//! The gzip, xz and zstd decoders.

use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::Bytes;

/// Four times what `xz -9` needs; a header may ask for gigabytes.
const XZ_MEMORY_KIB: u32 = 256 << 10;

pub(super) fn gzip(bytes: Bytes) -> Bytes {
    with_context(flate2::bufread::MultiGzDecoder::new(buffered(bytes)))
}

pub(super) fn xz(bytes: Bytes) -> Bytes {
    with_context(lzma_rust2::XzReader::new_mem_limit(buffered(bytes), true, XZ_MEMORY_KIB))
}

pub(super) fn zstd(bytes: Bytes) -> Bytes {
    with_context(ZstdFrames {
        packed: buffered(bytes),
        frame: FrameDecoder::new(),
        in_frame: false,
    })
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
#[error("its compressed data is damaged or cut short ({0})")]
struct Damaged(#[source] io::Error);

impl<Decoder: Read> Read for WithContext<Decoder> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.0.read(into).map_err(|cause| io::Error::new(cause.kind(), Damaged(cause)))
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
