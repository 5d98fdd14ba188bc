//! The line reader behind every command.
//!
//! Bytes pass through three layers: decompression, conversion to UTF-8, and cutting into lines.
//! None waits for more than the current line, so a pipe can be answered line by line.

#[cfg(feature = "compression")]
mod decoders;
mod decompress;
mod encoding;
mod peek;
mod split;
mod stream;
mod whole;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};
use tolmach_core::composed;

use crate::{Error, Thousands};
pub(crate) use decompress::decompressed;
pub use encoding::TextEncoding;
#[cfg(feature = "xml")]
pub(crate) use encoding::explain_invalid;
use split::{Cut, Splitter};
pub use stream::TextStream;

type Bytes = Box<dyn Read + Send>;

/// How to read text files.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadSettings {
    /// The encoding of files that have no byte-order mark and are not evidently UTF-8, by any of
    /// its WHATWG labels, such as `windows-1252`. Without one they must be UTF-8.
    pub encoding: Option<String>,
    /// The longest line to accept, in bytes. The default is 1 MiB.
    pub max_line_bytes: usize,
    /// How far back xz or zstd data may refer, in bytes. Reading it may need three times this much
    /// memory. The default is 256 MiB.
    pub max_window_bytes: usize,
}

impl Default for ReadSettings {
    fn default() -> Self {
        Self { encoding: None, max_line_bytes: 1 << 20, max_window_bytes: 256 << 20 }
    }
}

/// Reads lines as composed UTF-8 without their ends, whatever the file's compression, byte-order
/// mark and line ends.
pub struct LineReader {
    name: String,
    settings: ReadSettings,
    encoding: TextEncoding,
    splitter: Splitter,
    line: String,
    line_number: usize,
    postponed: Option<Error>,
}

impl LineReader {
    /// Opens a file, or standard input if the path is `-`.
    ///
    /// # Errors
    /// [`Error::Read`] if the file cannot be opened; otherwise as [`new`](Self::new).
    pub fn open(path: impl AsRef<Path>, settings: &ReadSettings) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Self::new(io::stdin(), "standard input", settings);
        }
        let name = path.display().to_string();
        match File::open(path) {
            Ok(file) => Self::new(file, &name, settings),
            Err(cause) => Err(Error::Read { file: name, cause }),
        }
    }

    /// Reads from any source of bytes; errors will call it `name`.
    ///
    /// # Errors
    /// If the first bytes cannot be read or are not text, if the encoding in `settings` is unknown,
    /// or if the data needs a missing Cargo feature.
    pub fn new(
        bytes: impl Read + Send + 'static,
        name: &str,
        settings: &ReadSettings,
    ) -> Result<Self, Error> {
        let plain = decompress::text(Box::new(bytes), name, settings.max_window_bytes)?;
        let (utf8, encoding) = encoding::as_utf8(plain, settings.encoding.as_deref(), name)?;
        let splitter = Splitter::new(utf8, settings.max_line_bytes);
        Ok(Self {
            name: name.to_owned(),
            settings: settings.clone(),
            encoding,
            splitter,
            line: String::new(),
            line_number: 0,
            postponed: None,
        })
    }

    /// The unread text, until there is `enough` or about 64 KiB, without taking it. Bytes that are not
    /// UTF-8 show as U+FFFD.
    ///
    /// # Errors
    /// [`Error::Read`] if reading or decompressing fails.
    pub fn peek(&mut self, enough: impl Fn(&str) -> bool) -> Result<String, Error> {
        let shown =
            |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_start_matches('\u{feff}').to_owned();
        let start = self.splitter.peek(|bytes| enough(&shown(bytes)));
        start.map(shown).map_err(|cause| Error::Read { file: self.name.clone(), cause })
    }

    /// Reads the rest in the encoding that the file declares, as XML does. The label is ignored if
    /// the settings or a byte-order mark give an encoding, or if it is not an ASCII-compatible legacy encoding.
    ///
    /// # Errors
    /// If the rest cannot be read or is not text, or if the encoding needs the Cargo feature
    /// `encodings` and the build lacks it.
    pub fn in_declared_encoding(mut self, label: &str) -> Result<Self, Error> {
        let is_unknown =
            self.settings.encoding.is_none() && self.encoding == TextEncoding::default();
        if is_unknown && encoding::is_legacy(label) {
            let utf8;
            (utf8, self.encoding) =
                encoding::as_utf8(self.splitter.into_rest(), Some(label), &self.name)?;
            self.splitter = Splitter::new(utf8, self.settings.max_line_bytes);
        }
        Ok(self)
    }

    /// The settings that it was opened with.
    #[must_use]
    pub fn settings(&self) -> &ReadSettings {
        &self.settings
    }

    /// The encoding that it reads.
    #[must_use]
    pub fn encoding(&self) -> TextEncoding {
        self.encoding
    }

    /// The file's name, as errors give it.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of the line last read, counted from 1.
    #[must_use]
    pub fn line_number(&self) -> usize {
        self.line_number
    }

    /// The line last read.
    #[must_use]
    pub fn line(&self) -> &str {
        &self.line
    }

    /// The next line, or `None` at the end.
    ///
    /// # Errors
    /// [`Error::Read`] if reading or decompressing fails; [`Error::Line`] if the line is too long
    /// or not valid in the encoding.
    pub fn next_line(&mut self) -> Result<Option<&str>, Error> {
        if let Some(error) = self.postponed.take() {
            return Err(error);
        }
        let range = match self.splitter.cut() {
            Ok(Cut::Line(range)) => range,
            Ok(Cut::End) => return Ok(None),
            Ok(Cut::TooLong { limit }) => {
                return Err(self.error_in_next_line(format!(
                    "the line is longer than {} bytes\n  \
                     Put one sentence on each line, or raise `ReadSettings::max_line_bytes`.",
                    Thousands(limit)
                )));
            }
            Err(cause) if encoding::is_malformed(&cause) => {
                return Err(self.error_in_next_line(cause));
            }
            Err(cause) => return Err(Error::Read { file: self.name.clone(), cause }),
        };
        let bytes = self.splitter.buffer();
        let Ok(line) = std::str::from_utf8(&bytes[range.clone()]) else {
            return Err(self.error_in_next_line(encoding::explain_invalid(&bytes[range.start..])));
        };
        self.line.clear();
        // Joining files that each have a byte-order mark leaves one at the start of a later line.
        self.line.push_str(&composed(line.trim_start_matches('\u{feff}')));
        self.line_number += 1;
        Ok(Some(&self.line))
    }

    /// The next line and those after it that have already arrived; none at the end.
    ///
    /// A file gives many at a time, and a pipe is never waited on for more than one. An error comes
    /// only after the lines before it.
    ///
    /// # Errors
    /// As [`next_line`](Self::next_line).
    pub fn next_batch(&mut self) -> Result<Vec<String>, Error> {
        let mut batch = Vec::new();
        while batch.is_empty() || self.splitter.has_line_ready() {
            match self.next_line() {
                Ok(Some(line)) => batch.push(line.to_owned()),
                Ok(None) => break,
                Err(error) if batch.is_empty() => return Err(error),
                Err(error) => {
                    self.postponed = Some(error);
                    break;
                }
            }
        }
        Ok(batch)
    }

    /// All remaining lines.
    ///
    /// # Errors
    /// As [`next_line`](Self::next_line).
    pub fn read_all(mut self) -> Result<Vec<String>, Error> {
        std::iter::from_fn(|| self.next_line().map(|line| line.map(String::from)).transpose())
            .collect()
    }

    /// An error that places `problem` at the line last read.
    pub fn error(&self, problem: impl Display) -> Error {
        self.error_at(self.line_number.max(1), problem)
    }

    /// An error that places `problem` at an earlier line, counted from 1.
    pub fn error_at(&self, line: usize, problem: impl Display) -> Error {
        Error::Line { file: self.name.clone(), line, problem: problem.to_string() }
    }

    fn error_in_next_line(&mut self, problem: impl Display) -> Error {
        self.line_number += 1;
        self.error(problem)
    }
}
