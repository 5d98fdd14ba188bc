//! Reading a file in one piece, for a format that is written back as it was.

use std::io::Read;

use super::{LineReader, TextEncoding, encoding};
use crate::{Error, Thousands};

/// A file that is read whole may be as long as this many of the longest lines.
const LINES_WORTH: usize = 64;

impl LineReader {
    /// All the unread text, with its line ends and accents as they are, and its encoding.
    ///
    /// # Errors
    /// If reading fails, the text is not valid in its encoding, or it has over 64 times
    /// [`ReadSettings::max_line_bytes`](super::ReadSettings::max_line_bytes).
    pub fn read_whole(self) -> Result<(String, TextEncoding), Error> {
        let Self { name: file, settings, encoding, splitter, line_number, .. } = self;
        let (limit, mut bytes) = (settings.max_line_bytes.saturating_mul(LINES_WORTH), Vec::new());
        let result =
            splitter.into_rest().take((limit as u64).saturating_add(1)).read_to_end(&mut bytes);
        let (at, problem) = match (result, std::str::from_utf8(&bytes)) {
            (Err(cause), _) if encoding::is_malformed(&cause) => (bytes.len(), cause.to_string()),
            (Err(cause), _) => return Err(Error::Read { file, cause }),
            _ if bytes.len() > limit => {
                let remedy = "Raise `ReadSettings::max_line_bytes` to accept it.";
                (limit, format!("the file is longer than {} bytes\n  {remedy}", Thousands(limit)))
            }
            (_, Err(invalid)) => (invalid.valid_up_to(), encoding::explain_invalid(&bytes)),
            (_, Ok(text)) => {
                return Ok((text.strip_prefix('\u{feff}').unwrap_or(text).to_owned(), encoding));
            }
        };
        let line = line_number + 1 + memchr::memchr_iter(b'\n', &bytes[..at]).count();
        Err(Error::Line { file, line, problem })
    }
}
