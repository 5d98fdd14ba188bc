//! Cutting bytes into lines.
//!
//! A line ends at LF, and CRs just before it are dropped. CR alone ends lines only in a file that
//! shows no LF, so that a stray CR never puts the two sides of a corpus out of step.

use std::io::{self, Read};
use std::ops::Range;

use memchr::{memchr, memchr2};

use super::{Bytes, peek::read_some};

const BLOCK: usize = 1 << 16;

pub(super) enum Cut {
    /// A line, as a range of [`Splitter::buffer`].
    Line(Range<usize>),
    TooLong {
        limit: usize,
    },
    End,
}

#[derive(Clone, Copy, PartialEq)]
enum LineEnd {
    Undecided,
    LineFeed,
    CarriageReturn,
}

pub(super) struct Splitter {
    bytes: Bytes,
    buffer: Vec<u8>,
    unread: Range<usize>,
    limit: usize,
    line_end: LineEnd,
    is_exhausted: bool,
}

impl Splitter {
    pub(super) fn new(bytes: Bytes, limit: usize) -> Self {
        let line_end = LineEnd::Undecided;
        Self { bytes, buffer: Vec::new(), unread: 0..0, limit, line_end, is_exhausted: false }
    }

    pub(super) fn buffer(&self) -> &[u8] {
        &self.buffer[..self.unread.end]
    }

    pub(super) fn peek(&mut self, enough: impl Fn(&[u8]) -> bool) -> io::Result<&[u8]> {
        while !self.is_exhausted
            && self.unread.len() < BLOCK
            && !enough(&self.buffer[self.unread.clone()])
        {
            match self.fill() {
                // It comes again when the text before it has been read, and then has its line.
                Err(cause) if super::encoding::is_malformed(&cause) => break,
                result => result?,
            }
        }
        Ok(&self.buffer[self.unread.clone()])
    }

    pub(super) fn into_rest(self) -> Bytes {
        let unread = io::Cursor::new(self.buffer[self.unread].to_vec());
        if self.is_exhausted { Box::new(unread) } else { Box::new(unread.chain(self.bytes)) }
    }

    pub(super) fn has_line_ready(&self) -> bool {
        self.find_end(0).is_some()
    }

    pub(super) fn cut(&mut self) -> io::Result<Cut> {
        let mut searched = 0;
        loop {
            if let Some(length) = self.find_end(searched) {
                if self.line_end == LineEnd::Undecided {
                    self.line_end = LineEnd::LineFeed;
                }
                return Ok(self.take(length, 1));
            }
            searched = self.unread.len();
            // One more byte may be the CR of a CRLF.
            if !self.is_exhausted && searched <= self.limit.saturating_add(1) {
                self.fill()?;
            } else if self.line_end == LineEnd::Undecided {
                self.line_end = LineEnd::CarriageReturn;
                searched = 0;
            } else {
                let is_over = matches!(&self.buffer[self.unread.clone()], b"" | b"\xef\xbb\xbf");
                return Ok(if is_over { Cut::End } else { self.take(searched, 0) });
            }
        }
    }

    /// The length of the next line, none of whose first `searched` bytes ends it.
    fn find_end(&self, searched: usize) -> Option<usize> {
        let rest = &self.buffer[self.unread.start + searched..self.unread.end];
        let offset = match self.line_end {
            LineEnd::CarriageReturn => memchr2(b'\r', b'\n', rest),
            _ => memchr(b'\n', rest),
        };
        Some(searched + offset?)
    }

    fn take(&mut self, length: usize, terminator: usize) -> Cut {
        let mut line = self.unread.start..self.unread.start + length;
        self.unread.start = line.end + terminator;
        while self.buffer[line.clone()].ends_with(b"\r") {
            line.end -= 1;
        }
        let is_cut_off = terminator == 0 && !self.is_exhausted;
        if line.len() > self.limit || is_cut_off {
            Cut::TooLong { limit: self.limit }
        } else {
            Cut::Line(line)
        }
    }

    fn fill(&mut self) -> io::Result<()> {
        if self.unread.start > 0 {
            self.buffer.copy_within(self.unread.clone(), 0);
            self.unread = 0..self.unread.len();
        }
        self.buffer.resize(self.buffer.len().max(self.unread.end + BLOCK), 0);
        let count = read_some(&mut self.bytes, &mut self.buffer[self.unread.end..])?;
        self.unread.end += count;
        self.is_exhausted = count == 0;
        Ok(())
    }
}
