//! Words inside the pictures that Tolmach draws.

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
