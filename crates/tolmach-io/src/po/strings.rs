//! Strings in double quotes, with C's escapes.

use crate::TextEncoding;

const ESCAPES: [(u8, u8); 9] = [
    (b'n', b'\n'),
    (b't', b'\t'),
    (b'r', b'\r'),
    (b'f', 0x0C),
    (b'v', 0x0B),
    (b'a', 0x07),
    (b'b', 0x08),
    (b'"', b'"'),
    (b'\\', b'\\'),
];

/// `text` as one string of a catalogue.
#[must_use]
pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match ESCAPES.iter().find(|&&(_, byte)| char::from(byte) == character) {
            Some(&(letter, _)) => quoted.extend(['\\', letter.into()]),
            None => quoted.push(character),
        }
    }
    quoted + "\""
}

/// The text of adjacent strings. Escapes stand for bytes, and one character may take several.
#[derive(Debug, Default)]
pub(super) struct Unquoted {
    text: String,
    /// The escapes and ASCII since the last other character.
    bytes: Vec<u8>,
}

impl Unquoted {
    /// Adds the string that `quoted` starts with, and gives its quoted length.
    pub(super) fn push(&mut self, quoted: &str, encoding: TextEncoding) -> Option<usize> {
        let (bytes, mut at) = (quoted.as_bytes(), 1);
        loop {
            let (byte, length) = match bytes[at..] {
                [] | [b'\\'] => return None,
                [b'"', ..] => return Some(at + 1),
                [b'\\', b'0'..=b'7', ..] => number(&bytes[at..], 1, 8, 3)?,
                [b'\\', b'x', ..] => number(&bytes[at..], 2, 16, usize::MAX)?,
                [b'\\', letter @ ..0x80, ..] => {
                    let known = ESCAPES.iter().find(|escape| escape.0 == letter);
                    (known.map_or(letter, |escape| escape.1), 2)
                }
                [byte @ ..0x80, ..] => (byte, 1),
                _ => {
                    let character = quoted[at..].chars().next()?;
                    self.decode(encoding);
                    self.text.push(character);
                    at += character.len_utf8();
                    continue;
                }
            };
            self.bytes.push(byte);
            at += length;
        }
    }

    pub(super) fn len(&self) -> usize {
        self.text.len() + self.bytes.len()
    }

    pub(super) fn finish(mut self, encoding: TextEncoding) -> String {
        self.decode(encoding);
        self.text
    }

    fn decode(&mut self, encoding: TextEncoding) {
        if !self.bytes.is_empty() {
            self.text += &encoding.decode_escaped(&self.bytes);
            self.bytes.clear();
        }
    }
}

/// The last byte of the number after an escape's `lead`, and the length of the whole escape.
fn number(escape: &[u8], lead: usize, radix: u8, most_digits: usize) -> Option<(u8, usize)> {
    let digits = escape[lead..].iter().take(most_digits);
    let digits = digits.map_while(|&byte| char::from(byte).to_digit(radix.into()));
    let (value, count) = digits.fold((0_u8, 0), |(value, count), digit| {
        (value.wrapping_mul(radix).wrapping_add(digit as u8), count + 1)
    });
    (count > 0).then_some((value, lead + count))
}
