//! Source text that a query keeps, which casing and spacing must not change.

/// Whether kept text is a tag or placeholder, which cannot begin a sentence.
pub(crate) fn is_markup(text: &str) -> bool {
    !text.starts_with(char::is_alphanumeric)
}

/// Whether kept text that touched `source` should touch `target`.
pub(super) fn are_alike((source, target): (char, char)) -> bool {
    // In a script without spaces, the lack of one says nothing about spacing in the translation.
    let is_spaced = source.is_lowercase() || source.is_uppercase() || source.is_ascii_digit();
    source == target || is_spaced && target.is_alphanumeric()
}
