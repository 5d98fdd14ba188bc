//! Strategies for text and links.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::{Alignment, Bitext, Link, Text};

/// Spellings that other tools reserve, and words that a text is unlikely to have.
const STRANGE_WORDS: &[&str] = &["Zyzzyva", "qoph", "1984", "<s>", "</s>", "<unk>", "|||", "語"];

/// Difficult lines of text: many scripts, combining marks, markup, every kind of
/// space, and control characters.
pub fn raw_text() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        4 => "[a-cA-Cé]{1,4}",
        4 => Just(" ".to_owned()),
        3 => "[0-9.,'’\"?!<>&/:@%{}-]{1,2}",
        2 => "[ж語かกيש😀\u{301}\u{200d}\u{a0}\u{3000}\t\r]",
        1 => any::<char>().prop_map(String::from),
    ];
    vec(piece, 0..12).prop_map(|pieces| pieces.concat())
}

/// Up to 9 tokens: runs of words from `text`, and now and then a word that it lacks.
pub fn sentence(text: &Text) -> impl Strategy<Value = Vec<String>> {
    let run = move |(start, length): (Index, usize)| -> Vec<String> {
        let rest = &text.words()[start.index(text.words().len().max(1))..];
        let spelled = rest.iter().take(length).filter_map(|&word| text.vocabulary().word(word));
        spelled.map(String::from).collect()
    };
    let piece = prop_oneof![
        5 => (any::<Index>(), 1..=3usize).prop_map(run),
        1 => select(STRANGE_WORDS).prop_map(|word| vec![word.to_owned()]),
    ];
    vec(piece, 0..=3).prop_map(|pieces| pieces.concat())
}

/// From 1 to 8 pairs of 1 to 6 words. The source words are `a` to `e`, and the target `A` to `E`.
pub fn corpus() -> impl Strategy<Value = Bitext> {
    linked_corpus().prop_map(|(bitext, _)| bitext)
}

/// A [`corpus`], and the [`links`] of each pair.
pub fn linked_corpus() -> impl Strategy<Value = (Bitext, Vec<Alignment>)> {
    vec(linked_pair(6), 1..=8).prop_map(|pairs| {
        let mut bitext = Bitext::default();
        pairs.iter().for_each(|(source, target, _)| bitext.push(source, target));
        (bitext, pairs.into_iter().map(|(_, _, links)| links).collect())
    })
}

/// Links within sentences of these lengths. A word may have none, one or several.
pub fn links(source_length: usize, target_length: usize) -> impl Strategy<Value = Alignment> {
    let most =
        if source_length.min(target_length) == 0 { 0 } else { source_length + target_length };
    vec(any::<[Index; 2]>(), 0..=most)
        .prop_map(move |places| place(&places, source_length, target_length))
}

pub(super) type LinkedPair = (Vec<String>, Vec<String>, Alignment);

/// The links are drawn as fractions of each length, so that they shrink along with the words.
pub(super) fn linked_pair(longest: usize) -> impl Strategy<Value = LinkedPair> {
    let places = vec(any::<[Index; 2]>(), 0..=longest);
    (vec("[a-e]", 1..=longest), vec("[A-E]", 1..=longest), places).prop_map(
        |(source, target, places)| {
            let links = place(&places, source.len(), target.len());
            (source, target, links)
        },
    )
}

fn place(places: &[[Index; 2]], source_length: usize, target_length: usize) -> Alignment {
    let link = |[source, target]: &[Index; 2]| {
        Link::new(source.index(source_length), target.index(target_length))
    };
    places.iter().map(link).collect()
}

pub(super) fn borrowed(tokens: &[String]) -> Vec<&str> {
    tokens.iter().map(String::as_str).collect()
}
