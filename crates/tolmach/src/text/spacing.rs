//! The spaces between a translation's words: as the training text has them, or as the source does.

use std::ops::Range;

use tolmach_core::{Token, is_unspaced};
use tolmach_corpus::Detokenizer;

use super::draft::{Draft, Origin};
use super::kept::are_alike;
use super::sentence::Sentence;
use super::space_tokens::{SPACE_TOKEN, is_spaced_by_phrase};

/// The `filled` words as one text, and the place of each.
pub(super) fn join(
    sentence: &Sentence<'_>,
    detokenizer: &Detokenizer,
    drafts: &[Draft],
    filled: &[String],
) -> (String, Vec<Range<usize>>) {
    let is_space =
        |draft: &Draft| sentence.surface.rules.has_space_tokens && draft.text == SPACE_TOKEN;
    let mut spaces =
        detokenizer.spaces(&Vec::from_iter(drafts.iter().map(|draft| &draft.text[..])));
    for at in 1..drafts.len() {
        let (before, after) = (&filled[at - 1], &filled[at]);
        let is_phrase_end =
            before.ends_with(is_spaced_by_phrase) && after.starts_with(is_spaced_by_phrase);
        if touches_as_in_source(sentence, detokenizer, drafts, filled, at) {
            spaces[at] = "";
        } else if spaces[at].is_empty()
            && (is_apart_as_in_source(sentence, &drafts[at - 1..=at])
                || would_merge(&drafts[at - 1..=at], before, after)
                || is_phrase_end && starts_a_sentence(sentence, &drafts[at - 1], &drafts[at]))
        {
            spaces[at] = " ";
        }
    }
    let (mut text, mut places, mut is_space_due) = (String::new(), Vec::new(), false);
    for ((draft, word), space) in drafts.iter().zip(filled).zip(spaces) {
        if is_space(draft) {
            is_space_due = !text.is_empty();
            places.push(text.len()..text.len());
        } else {
            text.push_str(if std::mem::take(&mut is_space_due) {
                " "
            } else if text.is_empty() {
                ""
            } else {
                space
            });
            places.push(text.len()..text.len() + word.len());
            text.push_str(word);
        }
    }
    (text, places)
}

/// Whether one of two words is a symbol such as `&`, which had a space on that side in the source. How
/// symbols are spaced depends on the text, and not on the language.
fn is_apart_as_in_source(sentence: &Sentence<'_>, two: &[Draft]) -> bool {
    let source = |draft: &Draft| {
        let is_symbol =
            matches!(&draft.text[..], "&" | "*" | "|" | "+" | "=" | "<" | ">" | "#" | "@" | "/");
        draft
            .links
            .iter()
            .map(|&at| sentence.tokens[at])
            .find(|token| is_symbol && token.text == draft.text)
    };
    let (text, is_word) =
        (sentence.marked.text(), |draft: &Draft| draft.text.contains(char::is_alphanumeric));
    source(&two[0]).is_some_and(|token| text[token.end..].starts_with(' ') && is_word(&two[1]))
        || source(&two[1])
            .is_some_and(|token| text[..token.start].ends_with(' ') && is_word(&two[0]))
}

/// Whether a number or a placeholder would become part of another word.
fn would_merge(two: &[Draft], before: &str, after: &str) -> bool {
    let is_in_a_name = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let has_an_atom = two.iter().any(|draft| matches!(draft.origin, Origin::Atom(_)));
    let is_syntax = |draft: &Draft| matches!(&draft.text[..], "%" | "$" | "\\");
    before.ends_with(char::is_numeric) && after.starts_with(char::is_numeric)
        || has_an_atom && before.ends_with(is_in_a_name) && after.starts_with(is_in_a_name)
        || is_syntax(&two[0])
            && after.starts_with(|first: char| first.is_ascii_alphabetic() || "%({".contains(first))
}

fn starts_a_sentence(sentence: &Sentence<'_>, previous: &Draft, draft: &Draft) -> bool {
    let ends_one = |token: &Token<'_>| matches!(token.text, "." | "!" | "?" | "。" | "！" | "？");
    let between =
        previous.anchor().zip(draft.anchor()).and_then(|(from, to)| sentence.tokens.get(from..to));
    between.is_some_and(|tokens| tokens.iter().any(ends_one))
}

/// Whether the word at `at` touches the one before it, because their sources touched.
fn touches_as_in_source(
    sentence: &Sentence<'_>,
    detokenizer: &Detokenizer,
    drafts: &[Draft],
    filled: &[String],
    at: usize,
) -> bool {
    let (text, tokens) = (sentence.marked.text(), &sentence.tokens);
    if let Origin::Kept(bytes) = &drafts[at].origin
        && text[..bytes.start]
            .chars()
            .last()
            .zip(filled[at - 1].chars().last())
            .is_some_and(are_alike)
    {
        return true;
    } else if let Origin::Kept(bytes) = &drafts[at - 1].origin
        && text[bytes.end..].chars().next().zip(filled[at].chars().next()).is_some_and(are_alike)
    {
        return true;
    }
    // The source position of the second of two words whose sources were next to each other and touched.
    let touching = |at: usize| {
        let (before, after) =
            (*drafts.get(at.checked_sub(1)?)?.links.last()?, *drafts.get(at)?.links.first()?);
        let is_spaced = !tokens[before].text.ends_with(is_unspaced)
            && !tokens[after].text.starts_with(is_unspaced);
        (before + 1 == after && tokens[before].end == tokens[after].start && is_spaced)
            .then_some(after)
    };
    let Some(second) = touching(at) else { return false };
    let is_word = |at: usize| drafts[at].text.contains(char::is_alphanumeric);
    let keeps_its_spacing = |mark: usize, source: usize| {
        let own = &drafts[mark].text;
        // Such as the marks in `A1:B2` and `x=y`.
        let is_infix = own.is_ascii()
            && !own.contains(['"', '\''])
            && touching(mark).is_some()
            && touching(mark + 1).is_some()
            && is_word(mark - 1)
            && is_word(mark + 1);
        !is_word(mark) && own == tokens[source].text && (is_infix || !detokenizer.knows(own))
    };
    let is_atom = |at: usize| matches!(drafts[at].origin, Origin::Atom(_));
    let is_joined_word = |atom: usize, word: usize, source: usize| {
        is_atom(atom)
            && is_word(word)
            && (is_atom(word)
                || tokens[source].text.chars().all(char::is_alphanumeric)
                    && drafts[word].links.len() == 1
                    && drafts[word].text == tokens[source].text)
    };
    keeps_its_spacing(at, second)
        || keeps_its_spacing(at - 1, second - 1)
        || is_joined_word(at - 1, at, second)
        || is_joined_word(at, at - 1, second - 1)
}

/// Where a tokeniser's own joining has put each word, as far as that can be told.
pub(super) fn find_words(text: &str, words: &[String]) -> Vec<Range<usize>> {
    let mut done = 0;
    let place = |word: &String| {
        let rest = text[done..].trim_start();
        let forms = [&word[..], word.trim_matches(|mark: char| !mark.is_alphanumeric())];
        let length = forms.into_iter().find(|form| rest.starts_with(form)).map_or(0, str::len);
        let start = text.len() - rest.len();
        done = start + length;
        start..done
    };
    words.iter().map(place).collect()
}
