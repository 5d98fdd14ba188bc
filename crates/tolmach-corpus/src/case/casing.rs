//! Changing case by a language's own rules.

use serde::{Deserialize, Serialize};
use tolmach_core::{Text, WordCounts};

/// Text is Turkic if one word in this many has a dotless `ı`.
const TURKIC_SHARE: u64 = 50;

/// The rules for upper and lower case. Greek capitals lose their accents under all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Casing {
    /// Those of most languages.
    #[default]
    Usual,
    /// Turkish and Azeri: `i` goes with `İ`, and `ı` with `I`.
    Turkic,
    /// Dutch: `ij` is capitalised as one letter.
    Dutch,
}

impl Casing {
    /// The rules of a language, by a code such as `tr` or `nl-BE`.
    #[must_use]
    pub fn of_language(language: &str) -> Self {
        let code = language.split(['-', '_', '@', '.']).next().unwrap_or_default();
        match &*code.to_ascii_lowercase() {
            "tr" | "tur" | "az" | "aze" | "azj" | "crh" | "gag" => Self::Turkic,
            "nl" | "nld" | "dut" => Self::Dutch,
            _ => Self::Usual,
        }
    }

    /// The rules that a text's letters suggest, when its language is not known.
    #[must_use]
    pub fn of_text(text: &Text) -> Self {
        Self::of_words(&WordCounts::of(0, text))
    }

    /// The same, from a text's counts.
    #[must_use]
    pub fn of_words(words: &WordCounts) -> Self {
        let dotless: u64 =
            words.iter().filter(|(word, _)| word.contains('ı')).map(|(_, n)| n).sum();
        if dotless * TURKIC_SHARE > words.total() as u64 { Self::Turkic } else { Self::Usual }
    }

    /// `word` in small letters.
    #[must_use]
    pub fn lower(self, word: &str) -> String {
        match self {
            Self::Turkic => word.replace('I', "ı").replace('İ', "i").to_lowercase(),
            _ if word.is_ascii() => word.to_ascii_lowercase(),
            _ => word.replace('İ', "i").to_lowercase(),
        }
    }

    /// `word` in capitals.
    #[must_use]
    pub fn upper(self, word: &str) -> String {
        let letter = |letter: char| match letter {
            'i' if self == Self::Turkic => 'İ',
            'ΐ' => 'ϊ',
            'ΰ' => 'ϋ',
            _ => letter,
        };
        let unaccented = |capital: char| {
            let mut pairs = "ΆΈΉΊΌΎΏ".chars().zip("ΑΕΗΙΟΥΩ".chars());
            pairs.find(|&(accented, _)| accented == capital).map_or(capital, |(_, plain)| plain)
        };
        word.chars().map(letter).flat_map(char::to_uppercase).map(unaccented).collect()
    }

    /// `word` with a capital first letter.
    #[must_use]
    pub fn capitalize(self, word: &str) -> String {
        let mut letters = word.chars();
        match (self, letters.next()) {
            (Self::Dutch, _) if word.starts_with("ij") => format!("IJ{}", &word[2..]),
            (Self::Turkic, Some('i')) => format!("İ{}", letters.as_str()),
            // Georgian has capitals only for text that is all in capitals.
            (_, None | Some('\u{10D0}'..='\u{10FF}')) => word.to_owned(),
            (_, Some(first)) => first.to_uppercase().chain(letters).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_has_its_rules() {
        let [turkish, dutch, other] = ["tr_TR", "nl", "el"].map(Casing::of_language);
        assert_eq!([turkish.lower("İnsan"), turkish.lower("IŞIK")], ["insan", "ışık"]);
        assert_eq!([turkish.capitalize("iyi"), turkish.upper("iyi ışık")], ["İyi", "İYİ IŞIK"]);
        assert_eq!([dutch.capitalize("ijs"), other.capitalize("ijs")], ["IJs", "Ijs"]);
        assert_eq!(
            [other.upper("άνθρωπος"), other.capitalize("άνθρωπος")],
            ["ΑΝΘΡΩΠΟΣ", "Άνθρωπος"]
        );
        assert_eq!([other.upper("straße"), other.capitalize("ენა")], ["STRASSE", "ენა"]);
        assert_eq!(Casing::of_text(&Text::from_tokenized(["kapı açık"])), Casing::Turkic);
        assert_eq!(Casing::of_text(&Text::from_tokenized(["it is open"])), Casing::Usual);
    }
}
