//! Putting spaces back between tokens.
//!
//! Words are spaced unless their script is not. Each punctuation mark clings to its left, its
//! right, both or neither; common rules say which, and a text can teach its language's own.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tolmach_core::{Token, Tokenizer};

use super::{is_apostrophe, is_unspaced};

/// Sightings beside a word that it takes to overrule a common rule.
const MIN_SIGHTINGS: u32 = 3;

/// Joins tokens into properly spaced text. The default follows English habits.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Detokenizer {
    /// By mark, for its odd and its even occurrences in a line: `"` opens and then closes.
    learned: BTreeMap<String, [Clinging; 2]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Clinging {
    left: bool,
    right: bool,
}

impl Detokenizer {
    /// Learns from raw `lines` how their language spaces its punctuation.
    pub fn learn<'a>(lines: impl IntoIterator<Item = &'a str>, tokenizer: &dyn Tokenizer) -> Self {
        let mut sightings: BTreeMap<&str, [[Votes; 2]; 2]> = BTreeMap::new();
        for line in lines {
            let tokens = tokenizer.tokenize(line);
            let mut quotes = Quotes::default();
            for (index, token) in tokens.iter().enumerate().filter(|(_, token)| is_mark(token.text))
            {
                let closes = usize::from(quotes.closes(token.text));
                let [left, right] = &mut sightings.entry(token.text).or_default()[closes];
                // Beside another mark, there is no telling which of the two clings.
                let word = |index: usize| tokens.get(index).filter(|token| is_spaced_word(token));
                if let Some(before) = index.checked_sub(1).and_then(word) {
                    left.cast(before.end == token.start);
                }
                if let Some(after) = word(index + 1) {
                    right.cast(token.end == after.start);
                }
            }
        }
        let settle = |(mark, votes): (&str, [[Votes; 2]; 2])| {
            let clinging = [false, true].map(|closes| {
                let ([left, right], rule) = (votes[usize::from(closes)], common_rule(mark, closes));
                Clinging { left: left.result(rule.left), right: right.result(rule.right) }
            });
            (mark.to_owned(), clinging)
        };
        Self { learned: sightings.into_iter().map(settle).collect() }
    }

    /// The tokens as one text.
    pub fn detokenize(&self, tokens: &[impl AsRef<str>]) -> String {
        self.detokenize_joining(tokens, &[])
    }

    /// As [`detokenize`](Self::detokenize), with never a space before the tokens at the `joined`
    /// positions, which are in rising order.
    pub fn detokenize_joining(&self, tokens: &[impl AsRef<str>], joined: &[usize]) -> String {
        let mut text = String::new();
        let mut quotes = Quotes::default();
        let mut previous_clings = true;
        for (at, token) in tokens.iter().map(AsRef::as_ref).enumerate() {
            previous_clings |= joined.binary_search(&at).is_ok();
            let closes = quotes.closes(token);
            let clinging = (self.learned.get(token))
                .map_or_else(|| common_rule(token, closes), |learned| learned[usize::from(closes)]);
            let both_unspaced = text.ends_with(is_unspaced) && token.starts_with(is_unspaced);
            if !(previous_clings || clinging.left || both_unspaced) {
                text.push(' ');
            }
            text.push_str(token);
            previous_clings = clinging.right;
        }
        text
    }
}

fn common_rule(token: &str, closes: bool) -> Clinging {
    let (left, right) = match token {
        "\"" | "'" => (closes, !closes),
        "/" => (true, true),
        "(" | "[" | "{" | "“" | "‘" | "„" | "«" | "¿" | "¡" | "$" | "£" | "#" => {
            (false, true)
        }
        "." | "," | ";" | ":" | "!" | "?" | ")" | "]" | "}" | "”" | "»" | "%" | "…" | "..."
        | "’" | "،" | "؛" | "؟" | "।" => (true, false),
        _ if is_mark(token) && token.starts_with(is_unspaced) => (true, true),
        _ => (token.starts_with(is_apostrophe), token.ends_with(is_apostrophe)),
    };
    Clinging { left, right }
}

fn is_mark(token: &str) -> bool {
    !token.contains(char::is_alphanumeric)
}

fn is_spaced_word(token: &Token<'_>) -> bool {
    !is_mark(token.text) && !token.text.contains(|c| is_apostrophe(c) || is_unspaced(c))
}

/// Which straight quotes are open.
#[derive(Default)]
struct Quotes {
    double: bool,
    single: bool,
}

impl Quotes {
    /// Takes note of `token`, and says whether it closes a quotation.
    fn closes(&mut self, token: &str) -> bool {
        let is_open = match token {
            "\"" => &mut self.double,
            "'" => &mut self.single,
            _ => return false,
        };
        std::mem::replace(is_open, !*is_open)
    }
}

#[derive(Clone, Copy, Default)]
struct Votes {
    clings: u32,
    total: u32,
}

impl Votes {
    fn cast(&mut self, clings: bool) {
        self.clings += u32::from(clings);
        self.total += 1;
    }

    fn result(self, rule: bool) -> bool {
        if self.total < MIN_SIGHTINGS { rule } else { 2 * self.clings > self.total }
    }
}
