//! What a program will fill in.

use super::{is_name, is_spaced_letter, run, through};

const LONGEST: usize = 256;

/// Of template languages, and of `$(ARG)` and `${name}`.
const DELIMITERS: [(&str, &str); 9] = [
    ("{{{", "}}}"),
    ("{{", "}}"),
    ("{%", "%}"),
    ("{\\", "}"),
    ("<%", "%>"),
    ("<?", "?>"),
    ("${", "}"),
    ("%{", "}"),
    ("#{", "}"),
];

/// The length of the placeholder that `text` starts with. In a branch of an ICU message, braces are
/// never doubled.
pub(crate) fn length(text: &str, previous: Option<char>, is_in_a_branch: bool) -> Option<usize> {
    let delimited =
        DELIMITERS.iter().filter(|(open, _)| text.starts_with(open)).find_map(|(open, close)| {
            through(text, open.len(), close, LONGEST).filter(|_| !is_in_a_branch || *close == "}")
        });
    let starts_a_word =
        !previous.is_some_and(|previous| is_spaced_letter(previous) || previous == ':');
    let rest = &text[1..];
    delimited.or_else(|| match text.as_bytes()[0] {
        b'%' => percent(rest, previous.is_some_and(|previous| previous.is_ascii_digit()))
            .map(|length| length + 1),
        b'{' => braced(rest).map(|length| length + 1),
        b'$' => dollar(rest, starts_a_word).map(|length| length + 1),
        b':' if previous
            .is_none_or(|previous| previous.is_whitespace() || "(\"'«“>".contains(previous)) =>
        {
            let length = run(rest, LONGEST, is_name);
            let is_whole = !rest[length..].starts_with(is_spaced_letter);
            (length > 1 && is_whole && rest.starts_with(|first: char| first.is_ascii_lowercase()))
                .then_some(length + 1)
        }
        _ => None,
    })
}

/// Whether a placeholder controls a template or a subtitle, and so must stay where it is.
pub(crate) fn is_statement(text: &str) -> bool {
    ["{%", "{\\", "{{#", "{{/", "{{^", "{{else", "<% ", "<?php"]
        .iter()
        .any(|start| text.starts_with(start))
}

/// Whether anything in `text` is filled by its position.
pub(crate) fn has_positional(text: &str) -> bool {
    let is_positional = |(at, mark): (usize, &str)| {
        let rest = &text[at + 1..];
        match mark {
            "{" => rest.starts_with(['}', ':', '!']),
            _ => conversion(rest).is_some_and(|length| !rest[..length].contains(['$', '('])),
        }
    };
    text.match_indices(['%', '{']).any(is_positional)
}

/// What follows `%`. After a digit it is usually a per cent sign.
fn percent(text: &str, follows_a_digit: bool) -> Option<usize> {
    if text.starts_with('%') {
        return Some(1);
    }
    let name = run(text, LONGEST, is_name);
    if follows_a_digit {
        return conversion(text)
            .filter(|&length| length >= name && !text.starts_with(['-', '.', '+']));
    }
    // In `%s%d` and `%1%2` the second mark starts another placeholder.
    let is_closed = text[name..].starts_with('%')
        && !text[name + 1..]
            .starts_with(|next: char| is_spaced_letter(next) || "%(".contains(next));
    let named =
        (name > 0).then_some(name + usize::from(is_closed && conversion(text) != Some(name)));
    let is_whole = !text[name..].starts_with(is_spaced_letter);
    conversion(text).max(named.filter(|_| is_whole))
}

/// What follows `%` in printf's formats, and in Python's and Objective-C's.
fn conversion(text: &str) -> Option<usize> {
    let mut length = if text.starts_with('(') { through(text, 1, ")", LONGEST)? } else { 0 };
    if text[..length].contains(' ') {
        return None;
    }
    length += run(&text[length..], LONGEST, |byte| b"0123456789$.+-#*".contains(&byte));
    if text[length..].starts_with("<PRI") {
        return through(text, length, ">", LONGEST);
    }
    length += run(&text[length..], 2, |byte| b"lhzjtLq".contains(&byte));
    b"sdiufFgGeExXocrapm@S".contains(text.as_bytes().get(length)?).then_some(length + 1)
}

/// What follows `{`: a name with perhaps a format, as in Python, .NET, ICU and Fluent.
fn braced(text: &str) -> Option<usize> {
    let (mut depth, mut end) = (1, None);
    for (at, byte) in text.bytes().enumerate().take(LONGEST) {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        if depth == 0 {
            end = Some(at);
            break;
        }
    }
    let name = text[..end?].split([',', ':', '!', '(']).next()?.trim();
    let is_in_name = |letter: char| letter.is_alphanumeric() || "_.$-[]@#/".contains(letter);
    name.chars().all(is_in_name).then_some(end? + 1)
}

/// What follows `$`. More than one digit is a price.
fn dollar(text: &str, starts_a_word: bool) -> Option<usize> {
    if let Some(inner) = text.strip_prefix('(').or(text.strip_prefix("t(")) {
        let length = run(inner, LONGEST, |byte| is_name(byte) || b".:".contains(&byte));
        return inner[length..].starts_with(')').then_some(text.len() - inner.len() + length + 1);
    }
    let length = run(text, LONGEST, is_name);
    match text.as_bytes() {
        [b'0'..=b'9', b'.' | b',', b'0'..=b'9', ..] => None,
        [b'0'..=b'9', ..] => (length == 1).then_some(1),
        _ if length > 0 && text[length..].starts_with('$') => Some(length + 1),
        _ => (length > 0 && starts_a_word).then_some(length),
    }
}
