//! Text that is not read line by line, such as XML, which may be one very long line.

use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Read};

use super::{Bytes, LineReader, encoding};
use crate::{Error, Thousands};

/// A file's bytes, decompressed and converted as for lines, but neither checked to be UTF-8 nor
/// composed. In place of lines, the pieces that its reader marks are limited in length.
pub struct TextStream {
    name: String,
    bytes: BufReader<Bytes>,
    line_number: usize,
    limit: usize,
    /// The bytes read since the start of the piece.
    used: usize,
}

impl From<LineReader> for TextStream {
    /// Continues from where the reader stopped.
    fn from(reader: LineReader) -> Self {
        let LineReader { name, splitter, line_number, settings, .. } = reader;
        let bytes = BufReader::new(splitter.into_rest());
        Self { name, bytes, line_number: line_number + 1, limit: settings.max_line_bytes, used: 0 }
    }
}

impl TextStream {
    /// Starts a piece, which may be about as long as a line.
    pub fn begin_piece(&mut self) {
        self.used = 0;
    }

    /// The current line, counted from 1.
    #[must_use]
    pub fn line_number(&self) -> usize {
        self.line_number
    }

    /// An error that places `problem` at the current line.
    pub fn error(&self, problem: impl Display) -> Error {
        Error::Line {
            file: self.name.clone(),
            line: self.line_number,
            problem: problem.to_string(),
        }
    }

    /// The error for `bytes`, which came from this stream and are not UTF-8.
    #[must_use]
    pub fn encoding_error(&self, bytes: &[u8]) -> Error {
        self.error(encoding::explain_invalid(bytes))
    }
}

impl BufRead for TextStream {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.used > self.limit {
            return Err(io::Error::other(format!(
                "a piece of text is longer than {} bytes\n  \
                 Raise `ReadSettings::max_line_bytes` to accept it.",
                Thousands(self.limit)
            )));
        }
        self.bytes.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        let taken = self.bytes.buffer().iter().take(amount);
        self.line_number += taken.filter(|&&byte| byte == b'\n').count();
        self.used += amount;
        self.bytes.consume(amount);
    }
}

impl Read for TextStream {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(into)?;
        self.consume(count);
        Ok(count)
    }
}
