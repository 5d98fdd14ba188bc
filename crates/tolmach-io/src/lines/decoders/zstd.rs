//! Every frame of a zstd file, each checked; ruzstd's own reader stops after the first.
//!
//! The decoder holds back a window's worth of text, and `zstd --long=31` declares 2 GiB however
//! short the text is. So a frame's header is rewritten to declare the limit, and the frame fails
//! only if it does refer further back. The header is described in section 3.1.1.1 of RFC 8878.

use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::lines::Bytes;

const MAGIC: [u8; 4] = *b"\x28\xb5\x2f\xfd";

/// In the header's first byte: the window is the whole text, and no byte describes it.
const SINGLE_SEGMENT: u8 = 0x20;

/// In the same byte: the length of the text takes four or eight bytes.
const LONG_TEXT: u8 = 0x80;

pub(super) struct Frames {
    packed: BufReader<Bytes>,
    frame: Option<FrameDecoder>,
    /// The logarithm to base 2 of the largest window.
    window_log: u32,
    /// The text that this frame has given so far.
    given: u64,
    is_narrowed: bool,
}

impl Frames {
    pub(super) fn new(packed: BufReader<Bytes>, window: usize) -> Self {
        let window_log = window.max(1 << 20).ilog2().min(40);
        Self { packed, frame: None, window_log, given: 0, is_narrowed: false }
    }

    fn begin_frame(&mut self) -> io::Result<()> {
        let mut head = vec![0; MAGIC.len() + 2];
        self.packed.read_exact(&mut head)?;
        let widest = (self.window_log as u8 - 10) << 3;
        (self.given, self.is_narrowed) = (0, false);
        if head.starts_with(&MAGIC) && head[4] & SINGLE_SEGMENT == 0 {
            (self.is_narrowed, head[5]) = (head[5] > widest, head[5].min(widest));
        } else if head.starts_with(&MAGIC) && head[4] & LONG_TEXT != 0 {
            (self.is_narrowed, head[4]) = (true, head[4] & !SINGLE_SEGMENT);
            head.insert(5, widest);
        }
        // A new decoder grows with the text, where one that is reused takes the whole window at once.
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(1 << self.window_log);
        match frame.init(head.chain(&mut self.packed)) {
            Ok(()) => self.frame = Some(frame),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let skipped = &mut self.packed.by_ref().take(length.into());
                if io::copy(skipped, &mut io::sink())? < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}

impl Read for Frames {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        loop {
            let Some(frame) = &mut self.frame else {
                if self.packed.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.begin_frame()?;
                continue;
            };
            if frame.can_collect() > 0 {
                return frame.read(into).inspect(|&count| self.given += count as u64);
            } else if frame.is_finished() {
                let stored = frame.get_checksum_from_data();
                if stored.is_some() && stored != frame.get_calculated_checksum() {
                    return Err(io::Error::other("wrong checksum"));
                }
                self.frame = None;
            } else if let Err(error) =
                frame.decode_blocks(&mut self.packed, BlockDecodingStrategy::UptoBlocks(1))
            {
                let is_too_far =
                    self.is_narrowed && self.given > 0 && !self.packed.fill_buf()?.is_empty();
                let kind =
                    if is_too_far { io::ErrorKind::OutOfMemory } else { io::ErrorKind::Other };
                return Err(io::Error::new(kind, error));
            }
        }
    }
}
