//! What a program will fill in, and a translation must therefore keep whole.

use std::ops::Range;

/// No placeholder is longer.
const LONGEST: usize = 64;

/// The first of the likes of `%s`, `%1$d`, `%(name)s`, `%@`, `{0}`, `{{name}}` and `${name}`.
pub(super) fn find(text: &str) -> Option<Range<usize>> {
    let bytes = text.as_bytes();
    let at = |(start, mark): (usize, &str)| {
        let rest = &bytes[start + 1..bytes.len().min(start + LONGEST)];
        let length = match mark {
            // After a number it is a per cent sign.
            "%" if bytes[..start].last().is_some_and(u8::is_ascii_digit) => None,
            "%" => conversion(rest).or_else(|| Some(1 + braced(rest.strip_prefix(b"{")?)?)),
            "$" => Some(1 + braced(rest.strip_prefix(b"{")?)?),
            _ => braced(rest),
        };
        Some(start..start + 1 + length?)
    };
    text.match_indices(['%', '$', '{']).find_map(at)
}

fn run(bytes: &[u8], fits: impl Fn(u8) -> bool) -> usize {
    bytes.iter().take_while(|&&byte| fits(byte)).count()
}

/// What follows `%` in printf's formats, and in Python's and Objective-C's.
fn conversion(bytes: &[u8]) -> Option<usize> {
    let name = bytes
        .strip_prefix(b"(")
        .map(|rest| run(rest, |byte| byte.is_ascii_alphanumeric() || byte == b'_'));
    let mut length =
        name.map_or(Some(0), |name| (bytes.get(name + 1) == Some(&b')')).then_some(name + 2))?;
    length += run(&bytes[length..], |byte| b"0123456789$.+-#".contains(&byte));
    length += run(&bytes[length..], |byte| b"lhz".contains(&byte)).min(2);
    let ends_a_word = !bytes.get(length + 1).is_some_and(u8::is_ascii_alphanumeric);
    (b"sdiufgexXocr@S".contains(bytes.get(length)?) && ends_a_word).then_some(length + 1)
}

/// What follows `{`.
fn braced(bytes: &[u8]) -> Option<usize> {
    let more = usize::from(bytes.starts_with(b"{"));
    let length = more
        + run(&bytes[more..], |byte| byte.is_ascii_alphanumeric() || b"_.:$!-,".contains(&byte));
    bytes[length..].starts_with(&b"}}"[..more + 1]).then_some(length + more + 1)
}
