//! Leaving room for text in a picture.

/// A generous width for `text` in a sans-serif font, as a multiple of the font's size.
#[must_use]
pub fn label_width(text: &str) -> f32 {
    let width = |letter: char| match letter {
        // Chinese, Japanese and Korean, and the widest letters.
        '\u{2E80}'.. | 'm' | 'w' | 'M' | 'W' => 1.0,
        _ if letter.is_uppercase() => 0.85,
        _ => 0.65,
    };
    text.chars().map(width).sum()
}
