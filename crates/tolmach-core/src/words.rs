//! Unicode normalisation, and the separators of tokenised text.

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// Whether `character` separates tokens. Only ASCII blanks do, so that link indices agree with
/// other tools on text that holds no-break or ideographic spaces.
#[must_use]
pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t'..='\r')
}

/// The tokens of an already tokenised line.
pub fn split_blanks(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(is_blank).filter(|token| !token.is_empty())
}

/// `text` in Unicode normal form C, in which composed and decomposed accents are the same bytes.
pub fn composed(text: &str) -> Cow<'_, str> {
    // Nothing below U+0300, whose first byte is 0xCC, changes or combines.
    let is_latin = text.bytes().fold(0, u8::max) < 0xCC;
    if is_latin || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// Whether `character` belongs to a script that puts no spaces between words.
#[must_use]
pub fn is_unspaced(character: char) -> bool {
    matches!(character,
        '\u{0E00}'..='\u{0FFF}' // Thai, Lao, Tibetan
        | '\u{1000}'..='\u{109F}' // Myanmar
        | '\u{1780}'..='\u{17FF}' // Khmer
        | '\u{3001}'..='\u{30FF}' // CJK punctuation, kana
        | '\u{3400}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFF}' // Han
        | '\u{FF01}'..='\u{FF9F}' // full-width forms, half-width kana
    )
}

/// Whether `character` is a soft hyphen, a direction mark or another control that is never drawn.
/// The joiners are not, since they change a word's spelling.
#[must_use]
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{FEFF}'
        | '\u{202A}'..='\u{202E}' | '\u{2060}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_ascii_blanks_separate() {
        let tokens: Vec<_> = split_blanks(" a\u{a0}b\t c\u{3000}d  e\u{2028}f\r").collect();
        assert_eq!(tokens, ["a\u{a0}b", "c\u{3000}d", "e\u{2028}f"]);
    }

    #[test]
    fn accents_compose() {
        assert_eq!(composed("e\u{301}te\u{301}"), "été");
        assert!(matches!(composed("été, лето"), Cow::Borrowed(_)));
    }
}
