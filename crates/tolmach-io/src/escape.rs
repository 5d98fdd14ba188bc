//! Escaping text for terminals, XML and spreadsheets.

use std::borrow::Cow;

use tolmach_core::is_blank;

/// `text` with U+FFFD for each control character, and each character that XML forbids.
#[must_use]
pub fn printable(text: &str) -> String {
    text.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}'),
        "\u{FFFD}",
    )
}

/// `text`, made [`printable`], as the content of an XML element.
#[must_use]
pub fn escape_xml(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// `text` with an apostrophe before it, if a spreadsheet would take it for a formula.
#[must_use]
pub fn escape_formula(text: &str) -> Cow<'_, str> {
    if looks_like_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`escape_formula`].
#[must_use]
pub fn unescape_formula(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(text)
}

/// The released name of [`escape_formula`].
#[deprecated = "renamed to `escape_formula`"]
#[doc(hidden)]
#[must_use]
pub fn guarded(text: &str) -> Cow<'_, str> {
    escape_formula(text)
}

/// The released name of [`unescape_formula`].
#[deprecated = "renamed to `unescape_formula`"]
#[doc(hidden)]
#[must_use]
pub fn unguarded(text: &str) -> &str {
    unescape_formula(text)
}

/// A field without the blanks around it, or the double quotes that a spreadsheet put around it and
/// doubled inside it.
pub fn unquoted(field: &str) -> Cow<'_, str> {
    let field = field.trim_matches(is_blank);
    let inside = field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.map_or(field.into(), |inside| inside.replace("\"\"", "\"").into())
}

/// Leading apostrophes are skipped, so that `'=` is escaped too and unescaping restores it.
fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}
