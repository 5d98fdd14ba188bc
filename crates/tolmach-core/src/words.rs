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
