//! Finding the known words that share most of their letters with a new one.

use tolmach_core::{Vocabulary, WordId};
use tolmach_io::bits::PackedArray;

/// A stem has at least this many letters.
const SHORTEST_STEM: usize = 3;

/// The most letters before the stem: in a known word, and in the new one.
const KNOWN_PREFIX: usize = 2;
const NEW_PREFIX: usize = 3;

/// How many entries are looked at on each side of where a stem would be.
const REACH: usize = 12;

/// A relative differs in at most this share of the two words' letters.
const FARTHEST: f32 = 0.4;

/// The bits that hold the byte where a stem starts.
const START_WIDTH: usize = 4;

/// Each word from each place where its stem may start, in alphabetical order: its id, and then
/// that place.
#[derive(Debug)]
pub(super) struct Relatives(pub(super) PackedArray);

impl Relatives {
    pub(super) fn new(vocabulary: &Vocabulary) -> Self {
        let mut tails = Vec::new();
        for (id, word) in
            (0..).map(WordId).zip(vocabulary.words()).filter(|(_, word)| is_word(word))
        {
            tails.extend(stem_starts(word, KNOWN_PREFIX).map(|at| (&word[at..], id, at as u64)));
        }
        tails.sort_unstable();
        Self(PackedArray::new(tails.iter().map(|(_, id, at)| u64::from(id.0) << START_WIDTH | at)))
    }

    /// Nearest first, each with the share of the two words' letters that lie outside their stem.
    pub(super) fn of(&self, word: &str, vocabulary: &Vocabulary) -> Vec<(WordId, f32)> {
        let id = |entry: u64| WordId((entry >> START_WIDTH) as u32);
        let spell = |entry: u64| vocabulary.word(id(entry)).unwrap_or_default();
        let tail = |entry: u64| {
            spell(entry).get(entry as usize % (1 << START_WIDTH)..).unwrap_or_default()
        };
        let mut found = Vec::new();
        for own in stem_starts(word, NEW_PREFIX).map(|start| &word[start..]) {
            let place = self.0.partition_point(|entry| tail(entry) < own);
            let near = place.saturating_sub(REACH)..self.0.len().min(place + REACH);
            for entry in near.map(|index| self.0.get(index)) {
                let stem = own.chars().zip(tail(entry).chars()).take_while(|(a, b)| a == b).count();
                let letters = word.chars().count() + spell(entry).chars().count();
                let distance = (letters - 2 * stem) as f32 / letters as f32;
                found.extend(
                    (stem >= SHORTEST_STEM && distance <= FARTHEST)
                        .then_some((id(entry), distance)),
                );
            }
        }
        found.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        found.dedup_by_key(|&mut (id, _)| id);
        found.sort_by(|a, b| a.1.total_cmp(&b.1));
        found
    }
}

/// Numbers, codes and addresses are not inflected, so what resembles one is something else.
pub(super) fn is_word(token: &str) -> bool {
    token
        .chars()
        .all(|letter| !letter.is_numeric() && (!letter.is_ascii() || letter.is_ascii_alphabetic()))
}

fn stem_starts(word: &str, longest_prefix: usize) -> impl Iterator<Item = usize> {
    let room = (word.chars().count() + 1).saturating_sub(SHORTEST_STEM);
    word.char_indices().map(|(start, _)| start).take(room.min(longest_prefix + 1))
}
