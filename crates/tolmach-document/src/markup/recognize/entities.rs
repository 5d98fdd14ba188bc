//! Entities, and escapes with a backslash.

use html_escape::NAMED_ENTITIES;

use super::run;

const LONGEST: usize = 64;

/// The length of the entity that `text` starts with, and its character if it stands for a known one.
pub(crate) fn entity(text: &str) -> Option<(usize, Option<char>)> {
    let body = text.strip_prefix('&')?;
    let name =
        &body[..run(body, LONGEST, |byte| byte.is_ascii_alphanumeric() || b"#._".contains(&byte))];
    if name.is_empty() || !body[name.len()..].starts_with(';') {
        return None;
    }
    let character = match name.strip_prefix('#') {
        Some(number) => match number.strip_prefix(['x', 'X']) {
            Some(digits) => char::from_u32(u32::from_str_radix(digits, 16).ok()?),
            None => char::from_u32(number.parse().ok()?),
        },
        None => {
            let found = NAMED_ENTITIES.binary_search_by_key(&name.as_bytes(), |(own, _)| own);
            found.ok().and_then(|index| NAMED_ENTITIES[index].1.parse().ok())
        }
    };
    Some((
        name.len() + 2,
        character.filter(|character| !character.is_control() || character.is_whitespace()),
    ))
}

/// The length of the escape that `text` starts with, and its character unless it breaks the line.
pub(crate) fn backslash(text: &str) -> Option<(usize, Option<char>)> {
    match text.as_bytes() {
        [b'\\', b'n' | b'r' | b't' | b'N', ..] => Some((2, None)),
        [b'\\', mark @ (b'"' | b'\'' | b'\\'), ..] => Some((2, Some(char::from(*mark)))),
        [b'\\', b'u', ..] => {
            let digits = text
                .get(2..6)
                .filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
            Some((6, Some(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?)))
        }
        _ => None,
    }
}
