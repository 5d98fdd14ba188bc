//! Addresses, paths, options and identifiers.

use super::{is_spaced_letter, run, through};

const LONGEST: usize = 256;

/// The length of the web address or the text in backticks that `text` starts with.
pub(crate) fn delimited(text: &str) -> Option<usize> {
    if text.starts_with('`') {
        let ticks = &text[..run(text, 3, |byte| byte == b'`')];
        return through(text, ticks.len(), ticks, LONGEST);
    }
    let scheme = run(text, 12, |byte| byte.is_ascii_lowercase());
    let is_address = scheme > 0 && text[scheme..].starts_with("://")
        || text.starts_with("www.")
        || text.starts_with("mailto:");
    if !is_address {
        return None;
    }
    let is_outside = |letter: char| {
        !(letter.is_ascii_graphic() || is_spaced_letter(letter)) || "\"<>".contains(letter)
    };
    let mut address = text.split(is_outside).next()?;
    address = address.split("&gt;").next()?.split("&quot;").next()?;
    let brackets: &[char] = if address.contains('(') { &[] } else { &[')'] };
    let ends_a_clause = |mark: char| ".,;:!?]'".contains(mark) || brackets.contains(&mark);
    Some(address.trim_end_matches(ends_a_clause).len())
}

/// The run at the start of `text` that could be code, if it `is_new` to the caller.
pub(crate) fn word(text: &str, is_new: bool) -> Option<&str> {
    let fits = |letter: char| is_spaced_letter(letter) || "_.-+@/\\:~#*=".contains(letter);
    let word = is_new.then(|| text.split(|letter| !fits(letter)).next())??;
    // A backslash is part of a path, or else starts an escape.
    let is_path =
        word.starts_with(".\\") || word.starts_with("..\\") || word.get(1..3) == Some(":\\");
    (if is_path { Some(word) } else { word.split('\\').next() }).filter(|word| !word.is_empty())
}

/// The length of the code in `word`, which has the text `after` it.
pub(crate) fn length(
    word: &str,
    after: &str,
    previous: Option<char>,
    follows_an_atom: bool,
) -> Option<usize> {
    if after.starts_with("()") && word.starts_with(char::is_alphabetic) {
        return Some(word.len() + 2);
    }
    let word = word.trim_end_matches(['.', ':', '-', '=', '*']);
    if !word.contains(['_', '.', '-', '+', '@', '/', '\\', '#'])
        || !word.contains(char::is_alphabetic)
    {
        return None;
    }
    let starts = |mark: &str, next: fn(char) -> bool| {
        word.strip_prefix(mark).is_some_and(|rest| rest.starts_with(next))
    };
    let is_apart =
        previous.is_none_or(|previous| previous.is_whitespace() || "(\"'«“‘[>".contains(previous));
    let is_small = |letter: char| letter.is_ascii_lowercase();
    let is_option = starts("--", is_small)
        || word.len() == 2 && starts("-", |letter| letter.is_ascii_alphabetic());
    let is_path = ["/", "./", "../", "~/", "/.", "~/."]
        .iter()
        .any(|mark| starts(mark, |letter| letter.is_ascii_alphanumeric()));
    let is_marked =
        ["@", "#", "_", "__", "*."].iter().any(|mark| starts(mark, char::is_alphabetic))
            && !word.ends_with('_')
            || starts(".", is_small)
            || word.starts_with("__") && word.ends_with("__");
    let is_code = (is_apart || follows_an_atom) && (is_option || is_path || is_marked)
        || word.contains('\\')
        || word.starts_with(char::is_alphanumeric) && (is_name_in_code(word) || is_reference(word));
    is_code.then_some(word.len())
}

/// Such as `a@example.org`, `example.org/health`, `src/main.rs`, `work_mem`, `C#` and `C++`.
fn is_name_in_code(word: &str) -> bool {
    let is_dotted = |part: &str| {
        part.rsplit_once('.').is_some_and(|(name, ending)| {
            name.len() > 1
                && name.starts_with(|first: char| first.is_ascii_lowercase())
                && ending.len() > 1
                && ending.bytes().all(|byte| byte.is_ascii_lowercase())
        })
    };
    word.split_once('@').is_some_and(|(_, host)| host.contains('.'))
        || word.split('/').any(is_dotted)
        || word.trim_end_matches('_').contains('_')
        || word.len() <= 4 && (word.ends_with('#') || word.ends_with("++"))
}

/// Such as the document number `A4-0123/99`.
fn is_reference(word: &str) -> bool {
    let first = word.split('/').next().filter(|first| first.len() < word.len()).unwrap_or_default();
    first.starts_with(|first: char| first.is_ascii_uppercase())
        && first.ends_with(|last: char| last.is_ascii_digit())
        && word.ends_with(|last: char| last.is_ascii_digit())
}
