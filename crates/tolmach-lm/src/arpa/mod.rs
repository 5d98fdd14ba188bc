//! The ARPA text format, which every n-gram toolkit reads and writes.

mod read;
mod write;

use std::borrow::Cow;

use tolmach_core::WordId;

use crate::ngrams::{Symbol, symbol};
pub(crate) use read::read;
pub(crate) use write::write;

/// The markers' spellings, in symbol order.
pub(crate) const MARKER_NAMES: [&str; 3] = ["<unk>", "<s>", "</s>"];

/// Whether `word` is a marker's spelling under `depth` or more layers of XML escaping.
fn is_marker_escaped(word: &str, depth: usize) -> bool {
    if MARKER_NAMES.contains(&word) {
        return depth == 0;
    }
    word.starts_with('&') && {
        let inner = unescape(word);
        escape(&inner) == word && is_marker_escaped(&inner, depth.saturating_sub(1))
    }
}

/// How a word is written in an ARPA file.
///
/// One that is spelled like a marker, such as `<s>`, or like an escaped marker, gets one more layer
/// of XML escaping; so every word stays itself, and all others are written as they are.
#[must_use]
pub fn arpa_spelling(word: &str) -> Cow<'_, str> {
    if is_marker_escaped(word, 0) { escape(word).into() } else { word.into() }
}

/// The symbol that is written as `name`, given a way to find a word's id.
pub(crate) fn symbol_of(name: &str, id: impl FnOnce(&str) -> Option<WordId>) -> Option<Symbol> {
    let marker = MARKER_NAMES.iter().position(|&marker| marker == name);
    marker.map(|marker| marker as Symbol).or_else(|| id(&unspell(name)).map(symbol))
}

/// The inverse of [`arpa_spelling`].
fn unspell(word: &str) -> Cow<'_, str> {
    if is_marker_escaped(word, 1) { unescape(word).into() } else { word.into() }
}

fn escape(word: &str) -> String {
    word.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn unescape(word: &str) -> String {
    word.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
}
