//! Converting text to UTF-8. An encoding is taken from the file or the user, and never guessed.

#[cfg(feature = "encodings")]
mod transcode;
#[cfg(not(feature = "encodings"))]
mod utf8_only;

use std::io;

use super::{Bytes, peek::peek};
use crate::Error;
#[cfg(feature = "encodings")]
pub(crate) use transcode::{as_utf8, decode, encode, explain_invalid, is_legacy};
#[cfg(not(feature = "encodings"))]
pub(crate) use utf8_only::{as_utf8, decode, encode, explain_invalid, is_legacy};

/// How a file's text is encoded, so that it can be written back. The default is plain UTF-8.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TextEncoding {
    /// `None` is UTF-8.
    name: Option<&'static str>,
    has_mark: bool,
}

impl TextEncoding {
    /// `text` in this encoding, unless that lacks one of its characters.
    #[must_use]
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let text = if self.has_mark { format!("\u{feff}{text}") } else { text.to_owned() };
        match self.name {
            Some(name) => encode(&text, name),
            None => Some(text.into_bytes()),
        }
    }

    /// Bytes that a file in this encoding gives as escapes. Those that are not valid in it are read
    /// as UTF-8, or else as Latin-1.
    pub(crate) fn decode_escaped(self, bytes: &[u8]) -> String {
        self.name.and_then(|name| decode(bytes, name)).unwrap_or_else(|| {
            let mut text = String::with_capacity(bytes.len());
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
            }
            text
        })
    }
}

const UTF_32_MARKS: [&[u8]; 2] = [b"\xff\xfe\0\0", b"\0\0\xfe\xff"];
const UTF_16_MARKS: [&[u8]; 2] = [b"\xff\xfe", b"\xfe\xff"];
const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

/// The first bytes, including any byte-order mark, and the whole stream again. Refuses UTF-32.
fn peek_head(bytes: Bytes, name: &str) -> Result<(Vec<u8>, Bytes), Error> {
    let marks = UTF_32_MARKS.into_iter().chain(UTF_16_MARKS).chain([UTF_8_MARK]);
    let (head, bytes) =
        peek(bytes, marks).map_err(|cause| Error::Read { file: name.to_owned(), cause })?;
    if UTF_32_MARKS.iter().any(|mark| head.starts_with(mark)) {
        let file = name.to_owned();
        return Err(Error::NotText { file, looks_like: "UTF-32", remedy: "Save it as UTF-8." });
    }
    Ok((head, bytes))
}

/// UTF-16 has a zero byte at least at each line end; other text has hardly any.
fn is_full_of_zeros(head: &[u8]) -> bool {
    let count = |wanted: u8| memchr::memchr_iter(wanted, head).count();
    count(0) >= count(b'\n').max(1)
}

fn binary_data(name: &str, remedy: &'static str) -> Error {
    let looks_like = "binary data, or UTF-16 without a byte-order mark";
    Error::NotText { file: name.to_owned(), looks_like, remedy }
}

#[derive(Debug, thiserror::Error)]
#[error(
    "the text is not valid {0}\n  Check the file's encoding, and set `ReadSettings::encoding` to it."
)]
struct Malformed(&'static str);

pub(super) fn is_malformed(error: &io::Error) -> bool {
    error.get_ref().is_some_and(|inner| inner.is::<Malformed>())
}
