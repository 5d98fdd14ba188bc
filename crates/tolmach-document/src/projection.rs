//! Carrying tags over to a translation that was made elsewhere.

use tolmach_core::{Token, Tokenizer, WordAligner};

use crate::markup::tags;
use crate::{Marked, MarkupKind, Message, Scanner, TargetWord};

/// `translation` with the tags of `source`, each around the words that translate its content.
///
/// Any tags that the translation has are replaced. The aligner should have been trained on what
/// [`alignment_words`] gives.
pub fn project_tags(
    source: &str,
    translation: &str,
    tokenizer: &dyn Tokenizer,
    aligner: &dyn WordAligner,
) -> String {
    let [mut source, translation] = [source, translation].map(scan);
    source.adopt_escapes(&translation);
    let [source_tokens, target_tokens] = [&source, &translation].map(|text| text.tokens(tokenizer));
    let [source_words, target_words] = [&source_tokens, &target_tokens].map(|tokens| words(tokens));
    let strs = |words| Vec::from_iter(<[String]>::iter(words).map(String::as_str));
    let mut linked = Vec::from_iter(target_tokens.iter().map(|token| {
        let mut word = TargetWord::new(token.bytes());
        word.is_verbatim = translation.atom_of(token).is_some();
        word
    }));
    for link in aligner.align(&strs(&source_words), &strs(&target_words)).iter() {
        if let Some(word) = linked.get_mut(link.target()) {
            word.links.extend((link.source() < source_tokens.len()).then_some(link.source()));
        }
    }
    source.restore(&source_tokens, translation.text(), &linked).to_string()
}

/// The words of `text` as [`project_tags`] gives them to its aligner: without tags, and lower-cased.
pub fn alignment_words(text: &str, tokenizer: &dyn Tokenizer) -> Vec<String> {
    words(&scan(text).tokens(tokenizer))
}

fn scan(text: &str) -> Marked {
    let scanner = Scanner::without(&[MarkupKind::Accelerators, MarkupKind::Messages]);
    scanner.scan(&Message::from(text), &|_| false)
}

fn words(tokens: &[Token<'_>]) -> Vec<String> {
    tokens.iter().map(|token| token.text.to_lowercase().replace(char::is_whitespace, "")).collect()
}

/// What follows `typed`, when a person has typed that in place of the `start` of a translation that
/// goes on with `rest`: the tags of `start` that were not typed, and `rest` without those that were.
#[must_use]
pub fn remaining_tags(typed: &str, start: &str, rest: &str) -> String {
    let tags_of = |text| {
        str::match_indices(text, '<')
            .filter_map(move |(at, _)| Some((at, tags::parse(str::split_at(text, at).1)?.text)))
    };
    let mut typed = Vec::from_iter(tags_of(typed).map(|(_, tag)| tag));
    let mut was_typed = |tag: &str| {
        typed.iter().position(|own| *own == tag).map(|index| typed.remove(index)).is_some()
    };
    let missing =
        String::from_iter(tags_of(start).map(|(_, tag)| tag).filter(|tag| !was_typed(tag)));
    let (mut remaining, mut done) = (String::new(), 0);
    for (at, tag) in tags_of(rest).filter(|(_, tag)| was_typed(tag)) {
        remaining.push_str(rest.get(done..at).unwrap_or_default());
        done = done.max(at + tag.len());
    }
    remaining.push_str(&rest[done..]);
    // A word that is being completed is not cut by a tag.
    remaining.insert_str(
        remaining.len() - remaining.trim_start_matches(char::is_alphanumeric).len(),
        &missing,
    );
    remaining
}

/// The content of `<a><b>content</b></a>`, if all the tags of `text` lie around all of it.
#[must_use]
pub fn enclosed_text(mut text: &str) -> Option<&str> {
    loop {
        let tag =
            tags::parse(text).filter(|tag| !tag.text.starts_with("</") && !tag.is_verbatim())?;
        text =
            text[tag.text.len()..].strip_suffix('>')?.strip_suffix(tag.name)?.strip_suffix("</")?;
        if !text.contains('<') {
            return Some(text);
        }
    }
}
