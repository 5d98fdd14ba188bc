//! The syntax of each kind of markup. Most functions look only at the start of their text.

pub(super) mod accelerators;
pub(super) mod code;
mod entities;
pub(super) mod icu;
pub(super) mod numbers;
pub(super) mod placeholders;
pub(crate) mod tags;

use tolmach_core::is_unspaced;

pub(super) use entities::backslash;
pub(crate) use entities::entity;

/// Whether `character` is a letter or digit that must have a space before the next word.
pub(super) fn is_spaced_letter(character: char) -> bool {
    character.is_alphanumeric() && !is_unspaced(character)
}

/// The number of bytes at the start of `text` that fit, up to `most`.
fn run(text: &str, most: usize, fits: impl Fn(u8) -> bool) -> usize {
    text.bytes().take(most).take_while(|&byte| fits(byte)).count()
}

fn is_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The length of `text` up to and with the first `end` after its first `skip` bytes, if that is on
/// the same line and within `most` bytes.
fn through(text: &str, skip: usize, end: &str, most: usize) -> Option<usize> {
    let line = &text.as_bytes()[skip..run(text, most, |byte| byte != b'\n').max(skip)];
    Some(skip + line.windows(end.len()).position(|bytes| bytes == end.as_bytes())? + end.len())
}
