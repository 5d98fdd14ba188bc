//! The language that a column's name stands for.

use super::LanguageTag;

/// Words that go with a language in names such as `text_en` or `Source (French)`.
const ROLES: [&str; 9] =
    ["text", "sentence", "segment", "source", "src", "target", "tgt", "trg", "translation"];

/// How sure it is that a cell names a language. Most words of three letters are some language's code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// A language that has no two-letter code.
    Possible,
    /// Any other code.
    Likely,
    /// Hardly ever a word that is being translated: `en`, `French` or `fra_Latn`.
    Certain,
}

pub(crate) fn language_of_heading(cell: &str) -> Option<(LanguageTag, Certainty)> {
    let name = without_role(cell.trim()).filter(|name| name.len() <= 60)?;
    let tag = LanguageTag::known(name)?;
    let is_major = tag.language()?.len() == 2;
    let is_word = name.starts_with(char::is_uppercase) && name.ends_with(char::is_lowercase);
    let certainty = match name.split_once(['-', '_']) {
        // Unlike `so-so` or `as-tu`.
        Some((_, rest)) if name.contains('_') || rest.starts_with(char::is_uppercase) => {
            Certainty::Certain
        }
        None if !is_major && is_word && name.len() <= 3 => return None,
        _ if !is_major => Certainty::Possible,
        None if name.len() > 3 || tag.language() == Some("en") => Certainty::Certain,
        _ => Certainty::Likely,
    };
    Some((tag, certainty))
}

fn without_role(cell: &str) -> Option<&str> {
    let is_role = |word: &str| ROLES.iter().any(|role| role.eq_ignore_ascii_case(word));
    let marks = ['_', ' ', '-', '.'];
    let after = cell.split_once(marks).filter(|&(first, _)| is_role(first)).map(|(_, rest)| rest);
    let before = cell.rsplit_once(marks).filter(|&(_, last)| is_role(last)).map(|(rest, _)| rest);
    let name = after.or(before).unwrap_or(cell);
    let name = name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(name);
    // A full stop would be taken for the start of a locale's encoding.
    (!is_role(name) && !name.contains('.')).then_some(name)
}
