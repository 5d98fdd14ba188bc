//! The codes and English names of ISO 639.

use std::sync::LazyLock;

use hashbrown::HashMap;
use isolang::Language;

/// The library codes of ISO 639-2, withdrawn codes, and usual names that differ from the standard's.
const SYNONYMS: &str = "alb sq arm hy baq eu bur my chi zh cze cs dut nl fre fr geo ka ger de gre el \
    ice is mac mk mao mi may ms per fa rum ro slo sk tib bo wel cy in id iw he ji yi jw jv mo ro \
    bangla bn farsi fa greek el kyrgyz ky mandarin zh odia or pashto ps punjabi pa sinhalese si \
    slovene sl uyghur ug";

/// Languages that are usually meant by the code of their macrolanguage, and that code.
const MACROLANGUAGES: &str = "als sq arb ar azj az cmn zh ekk et fil tl khk mn lvs lv nb no npi ne \
    ory or pes fa plt mg swh sw uzn uz zsm ms";

fn look_up(table: &'static str, key: &str) -> Option<&'static str> {
    let mut words = table.split(' ');
    std::iter::from_fn(|| words.next().zip(words.next())).find(|row| row.0 == key).map(|row| row.1)
}

static BY_NAME: LazyLock<HashMap<String, Language>> = LazyLock::new(|| {
    // Where two share a name, the one with a two-letter code comes last and stays.
    let (major, minor): (Vec<_>, Vec<_>) =
        isolang::languages().partition(|language| language.to_639_1().is_some());
    minor.into_iter().chain(major).map(|own| (own.to_name().to_lowercase(), own)).collect()
});

/// It is built here, since `Language::from_639_3` has a table that compresses badly in WebAssembly.
static BY_LONG_CODE: LazyLock<HashMap<&str, Language>> =
    LazyLock::new(|| isolang::languages().map(|own| (own.to_639_3(), own)).collect());

fn by_code(code: &str) -> Option<Language> {
    Language::from_639_1(code).or_else(|| BY_LONG_CODE.get(code).copied())
}

/// The shortest code of the language that has this code or name, in small letters.
pub(super) fn code(word: &str) -> Option<&'static str> {
    look_up(SYNONYMS, word).or_else(|| {
        let language = by_code(word).or_else(|| BY_NAME.get(word).copied())?;
        Some(language.to_639_1().unwrap_or(language.to_639_3()))
    })
}

pub(super) fn name(code: &str) -> Option<&'static str> {
    by_code(code).map(|own| own.to_name())
}

pub(super) fn macrolanguage(code: &str) -> &str {
    look_up(MACROLANGUAGES, code).unwrap_or(code)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_three_letter_code_is_found_as_isolang_finds_it() {
        let letters = || 'a'..='z';
        for start in letters().flat_map(|first| letters().map(move |next| format!("{first}{next}")))
        {
            for code in letters().map(|last| format!("{start}{last}")) {
                assert_eq!(by_code(&code), Language::from_639_3(&code), "{code}");
            }
        }
    }
}
