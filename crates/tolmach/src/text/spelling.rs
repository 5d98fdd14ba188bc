//! The spelling under which a source word is looked up.

use tolmach_core::is_invisible;

const LIGATURES: [&str; 7] = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"];

/// Replaces curly apostrophes with straight ones, because editors differ in which they insert.
pub(super) fn plain_apostrophes(word: &str) -> String {
    word.replace('’', "'")
}

/// `word` without ligatures, invisible marks, Arabic tatweel, or Arabic and Hebrew vowel marks.
pub(super) fn without_marks(word: &str) -> String {
    let mut plain = String::with_capacity(word.len());
    for character in word.chars() {
        match character {
            'ﬀ'..='ﬆ' => plain.push_str(LIGATURES[character as usize - 'ﬀ' as usize]),
            '\u{640}' | '\u{64B}'..='\u{652}' | '\u{670}' => {}
            '\u{591}'..='\u{5BD}' | '\u{5BF}' | '\u{5C1}' | '\u{5C2}' | '\u{5C7}' => {}
            _ if is_invisible(character) => {}
            _ => plain.push(character),
        }
    }
    if plain.is_empty() { word.to_owned() } else { plain }
}
