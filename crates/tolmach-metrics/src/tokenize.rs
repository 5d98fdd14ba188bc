//! The tokenisers under which scores are published.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use unicode_properties::{GeneralCategoryGroup as Group, UnicodeGeneralCategory};

/// The characters that sacreBLEU treats as Chinese. The first range is punctuation and symbols.
const CHINESE: [RangeInclusive<u32>; 13] = [
    0x2001..=0x2A6D,
    0x2E80..=0x2FDF,
    0x2FF0..=0x303F,
    0x3100..=0x312F,
    0x31A0..=0x31EF,
    0x3200..=0x4DB5,
    0x4E00..=0x9FBB,
    0xF900..=0xFA2D,
    0xFA30..=0xFA6A,
    0xFA70..=0xFAD9,
    0xFE10..=0xFE1F,
    0xFE30..=0xFE4F,
    0xFF00..=0xFFEF,
];

/// How a metric cuts text into words. Each gives the tokens that sacreBLEU's of that name does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MetricTokenization {
    /// WMT's standard, which splits off ASCII punctuation.
    #[default]
    #[serde(rename = "13a")]
    V13a,
    /// Splits off the symbols of any script, and its punctuation except within a number.
    Intl,
    /// A token per Chinese character, and the rest much as under 13a.
    Zh,
    /// A token per character.
    Char,
    /// The text is already tokenised.
    None,
}

impl MetricTokenization {
    /// The name in a score's signature.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::V13a => "13a",
            Self::Intl => "intl",
            Self::Zh => "zh",
            Self::Char => "char",
            Self::None => "none",
        }
    }

    /// `text` with spaces at least where tokens end; [`words`] then finds them.
    pub(crate) fn spaced(self, text: &str) -> String {
        match self {
            Self::V13a => space_as_13a(text),
            Self::Intl => space_internationally(text.trim_end_matches(is_space)),
            Self::Zh => {
                space_ascii_punctuation(&set_apart(text.trim_matches(is_space), |character| {
                    CHINESE.iter().any(|range| range.contains(&character.into()))
                }))
            }
            Self::Char => text.chars().flat_map(|character| [character, ' ']).collect(),
            Self::None => text.to_owned(),
        }
    }
}

pub(crate) fn words(spaced: &str) -> impl Iterator<Item = &str> {
    spaced.split(is_space).filter(|word| !word.is_empty())
}

/// Unlike training, published scores split at every kind of space.
fn is_space(character: char) -> bool {
    character.is_whitespace() || ('\x1c'..='\x1f').contains(&character)
}

fn set_apart(text: &str, is_token: impl Fn(char) -> bool) -> String {
    let mut spaced = String::with_capacity(2 * text.len());
    for character in text.chars() {
        if is_token(character) {
            spaced.extend([' ', character, ' ']);
        } else {
            spaced.push(character);
        }
    }
    spaced
}

fn space_internationally(text: &str) -> String {
    let is = |group: Group| move |character: char| character.general_category_group() == group;
    set_apart(
        &space_outside_numbers(text, is(Group::Punctuation), is(Group::Number)),
        is(Group::Symbol),
    )
}

fn space_outside_numbers(
    text: &str,
    is_mark: impl Fn(char) -> bool,
    is_digit: impl Fn(char) -> bool,
) -> String {
    let spaced =
        rewrite_pairs(text, |a, b| (is_mark(b) && !is_digit(a)).then_some([a, ' ', b, ' ']));
    rewrite_pairs(&spaced, |a, b| (is_mark(a) && !is_digit(b)).then_some([' ', a, ' ', b]))
}

fn space_as_13a(text: &str) -> String {
    const REWRITES: [(&str, &str); 6] = [
        ("<skipped>", ""),
        ("-\n", ""),
        ("&quot;", "\""),
        ("&amp;", "&"),
        ("&lt;", "<"),
        ("&gt;", ">"),
    ];
    let mut text = format!(" {} ", text.trim_end());
    if text.contains(['<', '\n', '&']) {
        text = REWRITES.iter().fold(text, |text, (from, to)| text.replace(from, to));
    }
    space_ascii_punctuation(&text)
}

fn space_ascii_punctuation(text: &str) -> String {
    let spaced =
        set_apart(text, |c| c.is_ascii_punctuation() && !matches!(c, '\'' | '-' | '.' | ','));
    let spaced = space_outside_numbers(&spaced, |c| c == '.' || c == ',', |c| c.is_ascii_digit());
    rewrite_pairs(&spaced, |a, b| (a.is_ascii_digit() && b == '-').then_some([a, ' ', b, ' ']))
}

/// Rewrites adjacent characters from left to right. Matches do not overlap, which shows in runs
/// such as `..5`, and so is part of the standard.
fn rewrite_pairs(text: &str, rewrite: impl Fn(char, char) -> Option<[char; 4]>) -> String {
    let mut rewritten = String::with_capacity(text.len() + 16);
    let mut characters = text.chars().peekable();
    while let Some(first) = characters.next() {
        match characters.peek().and_then(|&second| rewrite(first, second)) {
            Some(replacement) => {
                rewritten.extend(replacement);
                characters.next();
            }
            None => rewritten.push(first),
        }
    }
    rewritten
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_points_under_13a() {
        let spaced = MetricTokenization::V13a.spaced("It's 3.5, or 1,000-2 (a-b) &amp; 7.");
        assert_eq!(
            words(&spaced).collect::<Vec<_>>().join(" "),
            "It's 3.5 , or 1,000 - 2 ( a-b ) & 7 ."
        );
    }
}
