//! Both documents as stems, and which stems are spelled alike.

use any_ascii::any_ascii;
use tolmach_core::{Text, Vocabulary};

use crate::{Lines, UnicodeTokenizer};

/// Letters that cognates share, and letters that stand for a word in the lexicon.
const COGNATE: usize = 4;
const STEM: usize = 5;

pub(super) struct Stems {
    /// Numbers are whole.
    pub(super) texts: [Text; 2],
    /// By side and stem, the concept that its spelling gives it.
    pub(super) cognates: [Vec<Option<u32>>; 2],
    pub(super) cognate_count: usize,
}

impl Stems {
    pub(super) fn new(documents: [&[&str]; 2]) -> Self {
        let has_digit = |word: &str| word.contains(char::is_numeric);
        let texts = documents.map(|sentences| {
            Lines::from_iter(sentences).tokenize(&UnicodeTokenizer).map_words(|word| {
                String::from_iter(word.to_lowercase().chars().take(if has_digit(word) {
                    usize::MAX
                } else {
                    STEM
                }))
            })
        });
        let mut spellings = Vocabulary::default();
        let mut cognate = |stem: &str| {
            let mut spelling = any_ascii(stem).to_lowercase();
            if has_digit(stem) {
                spelling.retain(|letter| letter.is_ascii_digit());
            } else if stem.contains(char::is_alphabetic) {
                (stem.chars().count() >= COGNATE).then(|| spelling.truncate(COGNATE))?;
            }
            Some(spellings.insert(&spelling).0)
        };
        let cognates =
            texts.each_ref().map(|text| text.vocabulary().words().map(&mut cognate).collect());
        Self { texts, cognates, cognate_count: spellings.len() }
    }
}
