//! Keeping text as text in terminals, XML and spreadsheets.

use std::borrow::Cow;

use tolmach_core::is_blank;

/// `text` with U+FFFD for each character that would steer a terminal, or that XML forbids.
pub fn printable(text: &str) -> String {
    text.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}'),
        "\u{FFFD}",
    )
}

/// `text`, made [`printable`], as the content of an XML element.
pub fn escape_xml(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// `text` with an apostrophe before it, if a spreadsheet would take it for a formula.
pub fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`guarded`].
pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

/// A field without the blanks around it, or the double quotes that a spreadsheet put around it and
/// doubled inside it.
pub fn unquoted(field: &str) -> Cow<'_, str> {
    let field = field.trim_matches(is_blank);
    let inside = field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.map_or(field.into(), |inside| inside.replace("\"\"", "\"").into())
}

/// Text that already has apostrophes there gets one more, so that reading can take one off.
fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}
