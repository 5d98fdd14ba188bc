//! Putting spaces back between tokens.
//!
//! Words are spaced unless their script is not. Each punctuation mark clings to its left, its
//! right, both or neither; common rules say which, and a text can teach its language's own.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tolmach_core::{Token, Tokenizer};

use super::spacing::{Habits, Sightings, Votes, is_mark};
use super::{is_apostrophe, is_unspaced};

/// In tokens, when looking for the mark that closes one.
const LONGEST_QUOTATION: usize = 100;

/// Joins tokens into properly spaced text. The default follows English habits.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Detokenizer {
    /// By mark, for its odd and its even occurrences in a line: `"` opens and then closes.
    learned: BTreeMap<String, [Clinging; 2]>,
    #[serde(default)]
    habits: Habits,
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
        let mut others = Sightings::default();
        for line in lines {
            let tokens = tokenizer.tokenize(line);
            others.add(line, &tokens);
            let mut quotes = Quotes::default();
            for (index, token) in tokens.iter().enumerate().filter(|(_, token)| is_mark(token.text))
            {
                let touches = |word: &Token<'_>| word.end == token.start && !is_mark(word.text);
                // An apostrophe says nothing about quotations.
                if token.text == "'"
                    && !quotes.single
                    && tokens[..index].last().is_some_and(touches)
                {
                    continue;
                }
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
        Self { learned: sightings.into_iter().map(settle).collect(), habits: others.habits() }
    }

    /// The tokens as one text.
    pub fn detokenize(&self, tokens: &[impl AsRef<str>]) -> String {
        self.detokenize_joining(tokens, &[])
    }

    /// As [`detokenize`](Self::detokenize), with never a space before the tokens at the `joined`
    /// positions, which are in rising order.
    pub fn detokenize_joining(&self, tokens: &[impl AsRef<str>], joined: &[usize]) -> String {
        let tokens = Vec::from_iter(tokens.iter().map(AsRef::as_ref));
        let spaced = self.spaces(&tokens).into_iter().zip(&tokens).enumerate();
        let pieces = spaced.flat_map(|(at, (space, &token))| {
            [if joined.binary_search(&at).is_ok() { "" } else { space }, token]
        });
        pieces.collect()
    }

    /// What goes before each token: nothing, a space, or a no-break space.
    #[must_use]
    pub fn spaces(&self, tokens: &[&str]) -> Vec<&str> {
        let (mut quotes, mut previous_clings) = (Quotes::default(), true);
        let space = |(at, &token): (usize, &&str)| {
            let clinging = if self.habits.is_inside_a_word(tokens, at) {
                Clinging { left: true, right: true }
            } else {
                let closes = quotes.cannot_open(tokens, at) || quotes.closes(token);
                let learned = self.learned.get(token).map(|learned| learned[usize::from(closes)]);
                learned.unwrap_or_else(|| common_rule(token, closes))
            };
            let clings = std::mem::replace(&mut previous_clings, clinging.right) || clinging.left;
            if clings { "" } else { self.habits.space(tokens[at - 1], token) }
        };
        tokens.iter().enumerate().map(space).collect()
    }

    /// Whether it learned how `mark` is spaced.
    #[must_use]
    pub fn knows(&self, mark: &str) -> bool {
        self.learned.contains_key(mark)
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
    /// Whether the token at `at` is a quotation mark that ends a clause, or is the apostrophe of a
    /// possessive, although no quotation is open.
    fn cannot_open(&self, tokens: &[&str], at: usize) -> bool {
        let (before, next) = (tokens[..at].last(), tokens.get(at + 1).copied());
        let ends_a_clause =
            before.is_some() && matches!(next, None | Some("." | "," | ";" | "!" | "?" | ")"));
        let is_last = || {
            !tokens[at + 1..]
                .iter()
                .take(LONGEST_QUOTATION)
                .any(|later| matches!(*later, "'" | "\""))
        };
        let is_possessive =
            || next == Some("s") || before.is_some_and(|word| word.ends_with('s')) && is_last();
        match tokens[at] {
            "\"" => !self.double && ends_a_clause,
            "'" => !self.single && (ends_a_clause || is_possessive()),
            _ => false,
        }
    }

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
