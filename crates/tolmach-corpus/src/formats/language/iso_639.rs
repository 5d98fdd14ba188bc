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

/// The shortest code of the language that has this code or name, in small letters.
pub(super) fn code(word: &str) -> Option<&'static str> {
    look_up(SYNONYMS, word).or_else(|| {
        let by_code = Language::from_639_1(word).or_else(|| Language::from_639_3(word));
        let language = by_code.or_else(|| BY_NAME.get(word).copied())?;
        Some(language.to_639_1().unwrap_or(language.to_639_3()))
    })
}

pub(super) fn name(code: &str) -> Option<&'static str> {
    Language::from_639_1(code).or_else(|| Language::from_639_3(code)).map(|own| own.to_name())
}

pub(super) fn macrolanguage(code: &str) -> &str {
    look_up(MACROLANGUAGES, code).unwrap_or(code)
}
