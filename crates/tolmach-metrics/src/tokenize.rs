//! The tokenisers under which scores are published.

use serde::{Deserialize, Serialize};

/// How a metric cuts text into words. Each gives the tokens that sacreBLEU's of that name does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MetricTokenization {
    /// WMT's standard, which splits off ASCII punctuation.
    #[default]
    #[serde(rename = "13a")]
    V13a,
    /// A token per character.
    Char,
    /// The text is already tokenised.
    None,
}

impl MetricTokenization {
    /// The name in a score's signature.
    pub fn name(self) -> &'static str {
        match self {
            Self::V13a => "13a",
            Self::Char => "char",
            Self::None => "none",
        }
    }

    /// `text` with spaces at least where tokens end; [`words`] then finds them.
    pub(crate) fn spaced(self, text: &str) -> String {
        match self {
            Self::V13a => space_as_13a(text),
            Self::Char => text.chars().flat_map(|character| [character, ' ']).collect(),
            Self::None => text.to_owned(),
        }
    }
}

/// Unlike training, published scores split at every kind of space.
pub(crate) fn words(spaced: &str) -> impl Iterator<Item = &str> {
    let is_space = |c: char| c.is_whitespace() || ('\x1c'..='\x1f').contains(&c);
    spaced.split(is_space).filter(|word| !word.is_empty())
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
    let mut spaced = String::with_capacity(2 * text.len());
    for character in text.chars() {
        if character.is_ascii_punctuation() && !matches!(character, '\'' | '-' | '.' | ',') {
            spaced.extend([' ', character, ' ']);
        } else {
            spaced.push(character);
        }
    }
    let is_stop = |c: char| c == '.' || c == ',';
    let spaced = rewrite_pairs(&spaced, |a, b| {
        (!a.is_ascii_digit() && is_stop(b)).then_some([a, ' ', b, ' '])
    });
    let spaced = rewrite_pairs(&spaced, |a, b| {
        (is_stop(a) && !b.is_ascii_digit()).then_some([' ', a, ' ', b])
    });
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
