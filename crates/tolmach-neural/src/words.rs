//! Words as the rows that make up their vectors.
//!
//! A word's vector is the sum of those of its whole spelling, its start and its ending. So the forms
//! of a word share what is learned, and an unseen word has a vector too.

use hashbrown::HashMap;
use tolmach_core::{Text, Vocabulary};

use crate::affiliation::JUMPS;

pub(crate) const PARTS: usize = 3;

/// In letters.
const START: usize = 4;
const ENDING: usize = 2;

/// A part that is rarer than this shares the row of unknown parts.
const LEAST_COUNT: u64 = 2;

/// The row of each part. The first rows are those of unknown parts, and then those of symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Word(pub(crate) [u32; PARTS]);

/// What takes the place of a word.
#[derive(Clone, Copy)]
pub(crate) enum Symbol {
    Start,
    End,
    /// As history, that it is hidden. As output, that a source word has no translation.
    Nothing,
    /// A class of jump to the position, or from it.
    Inbound(usize),
    Outbound(usize),
}

pub(crate) const SYMBOLS: usize = 3 + 2 * JUMPS;

impl Symbol {
    pub(crate) fn index(self) -> usize {
        match self {
            Self::Start => 0,
            Self::End => 1,
            Self::Nothing => 2,
            Self::Inbound(class) => 3 + class,
            Self::Outbound(class) => 3 + JUMPS + class,
        }
    }

    pub(crate) fn word(self) -> Word {
        Word::of_symbol(self.index())
    }
}

impl Word {
    pub(crate) fn of_symbol(index: usize) -> Self {
        Self([(PARTS + index) as u32; PARTS])
    }
}

/// The parts of one language's words that have rows of their own.
#[derive(Clone, Debug)]
pub(crate) struct Parts(pub(crate) Vocabulary);

fn spelled_parts(word: &str) -> [String; PARTS] {
    let start: String = word.chars().flat_map(char::to_lowercase).take(START).collect();
    let ending = word.char_indices().rev().take(ENDING).last().map_or("", |(at, _)| &word[at..]);
    [format!("={word}"), format!("<{start}"), format!(">{ending}")]
}

impl Parts {
    pub(crate) fn learn(text: &Text) -> Self {
        let words = || text.vocabulary().words().map(spelled_parts);
        let mut counts = HashMap::<String, u64>::new();
        for (parts, count) in words().zip(text.frequencies()) {
            parts.into_iter().for_each(|part| *counts.entry(part).or_default() += count);
        }
        Self(words().flatten().filter(|part| counts[part] >= LEAST_COUNT).collect())
    }

    pub(crate) fn rows(&self) -> usize {
        PARTS + SYMBOLS + self.0.len()
    }

    pub(crate) fn word(&self, word: &str) -> Word {
        let parts = spelled_parts(word);
        let row =
            |kind: usize| self.0.id(&parts[kind]).map_or(kind, |id| PARTS + SYMBOLS + id.index());
        Word(std::array::from_fn(|kind| row(kind) as u32))
    }
}
