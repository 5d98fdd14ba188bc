//! What a text shows about its spacing, besides the sides that each mark clings to.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use tolmach_core::{Token, is_unspaced};

use super::is_apostrophe;

/// Sightings that it takes to overrule a common rule.
const MIN_SIGHTINGS: u32 = 3;

const NO_BREAK_SPACES: [&str; 3] = ["\u{A0}", "\u{202F}", "\u{2009}"];

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Habits {
    /// The marks that have a no-break or thin space before them, and those that have one after.
    spaces: [BTreeMap<String, String>; 2],
    /// Such as `n'` and `'s`, in small letters.
    clitics: BTreeSet<String>,
    /// Whether a script without spaces has none beside numbers and words of other scripts either.
    joins_scripts: bool,
}

#[derive(Default)]
pub(super) struct Sightings {
    /// By mark, how often each of the no-break spaces was beside it, and lastly any other space.
    spaces: [BTreeMap<String, [u32; 4]>; 2],
    clitics: BTreeMap<String, Votes>,
    joins_scripts: Votes,
}

impl Sightings {
    pub(super) fn add(&mut self, line: &str, tokens: &[Token<'_>]) {
        for [before, after] in tokens.windows(2).filter_map(|two| <&[_; 2]>::try_from(two).ok()) {
            let gap = line.get(before.end..after.start).unwrap_or_default();
            let kind = NO_BREAK_SPACES.iter().position(|&space| space == gap);
            for (side, mark, word) in [(0, after.text, before.text), (1, before.text, after.text)] {
                if !gap.is_empty() && is_mark(mark) && !is_mark(word) {
                    self.spaces[side].entry(mark.to_owned()).or_default()[kind.unwrap_or(3)] += 1;
                }
                let has_apostrophe = if side == 0 {
                    mark.starts_with(is_apostrophe)
                } else {
                    mark.ends_with(is_apostrophe)
                };
                if gap.is_empty() && has_apostrophe && !is_mark(mark) {
                    self.clitics.entry(mark.to_lowercase()).or_default().cast(true);
                }
            }
            let is_parted =
                after.text == "'" && gap.is_empty() || before.text == "'" && !gap.is_empty();
            if is_parted {
                self.clitics
                    .entry([before.text, after.text].concat().to_lowercase())
                    .or_default()
                    .cast(false);
            }
            if changes_script(before.text, after.text) {
                self.joins_scripts.cast(gap.is_empty());
            }
        }
    }

    pub(super) fn habits(self) -> Habits {
        let usual_space = |(mark, counts): (String, [u32; 4])| {
            let commonest = (0..3).max_by_key(|&kind| counts[kind])?;
            let is_usual =
                counts[commonest] >= MIN_SIGHTINGS && counts[..3].iter().sum::<u32>() > counts[3];
            is_usual.then(|| (mark, NO_BREAK_SPACES[commonest].to_owned()))
        };
        let common = self.clitics.into_iter().filter(|(_, votes)| votes.result(false));
        Habits {
            spaces: self.spaces.map(|side| side.into_iter().filter_map(usual_space).collect()),
            clitics: common.map(|(clitic, _)| clitic).collect(),
            joins_scripts: self.joins_scripts.result(false),
        }
    }
}

impl Habits {
    /// The space between two tokens, neither of which clings to the other.
    pub(super) fn space(&self, before: &str, after: &str) -> &str {
        let both_unspaced = before.ends_with(is_unspaced) && after.starts_with(is_unspaced);
        if both_unspaced || self.joins_scripts && changes_script(before, after) {
            return "";
        }
        self.spaces[0].get(after).or(self.spaces[1].get(before)).map_or(" ", String::as_str)
    }

    /// Whether the token at `at` is an apostrophe that a stray space once parted from its clitic.
    pub(super) fn is_inside_a_word(&self, tokens: &[&str], at: usize) -> bool {
        let Some(&[before, mark, after]) =
            at.checked_sub(1).and_then(|from| tokens.get(from..at + 2))
        else {
            return false;
        };
        matches!(mark, "'" | "’")
            && !is_mark(before)
            && !is_mark(after)
            && [[before, mark], [mark, after]]
                .iter()
                .any(|two| self.clitics.contains(&two.concat().to_lowercase()))
    }
}

pub(super) fn is_mark(token: &str) -> bool {
    !token.contains(char::is_alphanumeric)
}

fn changes_script(before: &str, after: &str) -> bool {
    !is_mark(before)
        && !is_mark(after)
        && before.ends_with(is_unspaced) != after.starts_with(is_unspaced)
}

#[derive(Clone, Copy, Default)]
pub(super) struct Votes {
    clings: u32,
    total: u32,
}

impl Votes {
    pub(super) fn cast(&mut self, clings: bool) {
        self.clings += u32::from(clings);
        self.total += 1;
    }

    pub(super) fn result(self, rule: bool) -> bool {
        if self.total < MIN_SIGHTINGS { rule } else { 2 * self.clings > self.total }
    }
}
