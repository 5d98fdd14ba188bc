//! What the tagger knows about a word. These spellings are part of the file format.

use std::fmt::{Arguments, Write};

use tolmach_core::Tag;

const LONGEST_PREFIX: usize = 3;
const LONGEST_SUFFIX: usize = 5;

pub(super) struct Clues {
    /// In lower case, with every digit a 0 and every apostrophe straight.
    words: Vec<String>,
    shapes: Vec<String>,
    lines: String,
}

impl Clues {
    pub(super) fn new(tokens: &[&str]) -> Self {
        let plain = |token: &&str| {
            token
                .to_lowercase()
                .replace(|letter: char| letter.is_ascii_digit(), "0")
                .replace('’', "'")
        };
        let shapes = tokens.iter().copied().map(shape).collect();
        Self { words: tokens.iter().map(plain).collect(), shapes, lines: String::new() }
    }

    /// The clues to the word after those that have these `tags`.
    pub(super) fn of_next(&mut self, tags: &[Tag]) -> impl Iterator<Item = &str> {
        let Self { words, shapes, lines } = self;
        let at = tags.len();
        let word = |offset: isize| near(words, at, offset);
        let tag = |back: usize| at.checked_sub(back).map_or(-1, |at| i32::from(tags[at].0));
        lines.clear();
        let mut add =
            |clue: Arguments<'_>| writeln!(lines, "{clue}").expect("a string takes any text");
        add(format_args!("tag {}", tag(1)));
        add(format_args!("tags {} {}", tag(2), tag(1)));
        add(format_args!("tag-word {} {}", tag(1), word(0)));
        add(format_args!("tag-suffix {} {}", tag(1), suffix(word(0), 2)));
        add(format_args!("shape {} {}", shapes[at], at == 0));
        for offset in -2..=2 {
            add(format_args!("word {offset} {}", word(offset)));
        }
        for offset in [-1, 1] {
            add(format_args!("pair {offset} {} {}", word(offset), word(0)));
            add(format_args!("near-suffix {offset} {}", suffix(word(offset), 3)));
            add(format_args!("near-end {offset} {}", suffix(word(offset), 1)));
            add(format_args!("near-shape {offset} {}", near(shapes, at, offset)));
        }
        for (end, _) in word(0).char_indices().skip(1).take(LONGEST_PREFIX) {
            add(format_args!("prefix {}", &word(0)[..end]));
        }
        for (start, _) in word(0).char_indices().rev().take(LONGEST_SUFFIX) {
            add(format_args!("suffix {}", &word(0)[start..]));
        }
        lines.lines()
    }
}

/// Outside the sentence it is empty, as no token is.
fn near(texts: &[String], at: usize, offset: isize) -> &str {
    at.checked_add_signed(offset).and_then(|at| texts.get(at)).map_or("", String::as_str)
}

fn suffix(word: &str, letters: usize) -> &str {
    word.char_indices().nth_back(letters - 1).map_or(word, |(start, _)| &word[start..])
}

/// `Aa-0` for `Covid-19`.
fn shape(token: &str) -> String {
    let kind = |letter: char| match letter {
        _ if letter.is_uppercase() => 'A',
        _ if letter.is_alphabetic() => 'a',
        _ if letter.is_numeric() => '0',
        other => other,
    };
    let mut kinds: Vec<char> = token.chars().map(kind).collect();
    kinds.dedup();
    kinds.into_iter().take(6).collect()
}
