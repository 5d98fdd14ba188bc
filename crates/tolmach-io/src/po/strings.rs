//! Strings in double quotes, with C's escapes.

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

/// Adds the bytes of the string that `quoted` starts with to `text`, and gives its quoted length.
pub(super) fn unquote(quoted: &str, text: &mut Vec<u8>) -> Option<usize> {
    let (bytes, mut at) = (quoted.as_bytes(), 1);
    loop {
        let (byte, length) = match bytes[at..] {
            [] | [b'\\'] => return None,
            [b'"', ..] => return Some(at + 1),
            [b'\\', b'0'..=b'7', ..] => {
                number(&bytes[at + 1..], 8, 3).map(|(n, used)| (n, used + 1))?
            }
            [b'\\', b'x', ..] => number(&bytes[at + 2..], 16, 2).map(|(n, used)| (n, used + 2))?,
            [b'\\', letter, ..] => (
                ESCAPES.iter().find(|escape| escape.0 == letter).map_or(letter, |escape| escape.1),
                2,
            ),
            [byte, ..] => (byte, 1),
        };
        text.push(byte);
        at += length;
    }
}

/// The byte that the first few digits give, and how many there are.
fn number(bytes: &[u8], radix: u32, most: usize) -> Option<(u8, usize)> {
    let digits = bytes.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    let (value, count) =
        digits.fold((0, 0), |(value, count), digit| (value * radix + digit, count + 1));
    (count > 0).then_some((value as u8, count))
}

/// Escaped bytes that are not UTF-8 are read as Latin-1.
pub(super) fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}
