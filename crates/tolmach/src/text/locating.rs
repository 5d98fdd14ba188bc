//! Finding tokens again in finished text, where their case may differ and markup lies between them.

use std::ops::Range;

use tolmach_core::is_unspaced;

/// A word is looked for within this many characters of the last one, not counting tags.
const FARTHEST: usize = 12;

/// The bytes of each of `words` that `text` has, in order.
pub(crate) fn locate_words(text: &str, words: &[String]) -> Vec<Option<Range<usize>>> {
    let (mut done, mut missed) = (0, 0);
    let locate = |word: &String| {
        let found = find(text, done, word, FARTHEST + missed);
        (done, missed) =
            found.as_ref().map_or((done, missed + word.len() + 1), |bytes| (bytes.end, 0));
        found
    };
    words.iter().map(locate).collect()
}

fn find(text: &str, from: usize, word: &str, farthest: usize) -> Option<Range<usize>> {
    let is_letter = |character: char| character.is_alphanumeric() && !is_unspaced(character);
    let mut start = from;
    for _ in 0..=farthest {
        let rest = &text[start..];
        let is_inside_a_word =
            start > from && text[..start].ends_with(is_letter) && word.starts_with(is_letter);
        if let Some(length) = prefix_length(rest, word).filter(|_| !is_inside_a_word) {
            return Some(start..start + length);
        }
        let tag = rest
            .strip_prefix('<')
            .filter(|name| !name.starts_with(' '))
            .and_then(|name| name.find('>'));
        start += tag.map_or(rest.chars().next()?.len_utf8(), |inner| inner + 2);
    }
    None
}

/// The bytes that `word` takes at the start of `text`, in any case and with any blanks and apostrophes.
fn prefix_length(text: &str, word: &str) -> Option<usize> {
    let plain = |character: char| match character {
        '’' => '\'',
        _ if character.is_whitespace() => ' ',
        _ => character.to_lowercase().next().unwrap_or(character),
    };
    let mut rest = text.chars();
    let is_there = word.chars().all(|wanted| rest.next().map(plain) == Some(plain(wanted)));
    (is_there && !word.is_empty()).then(|| text.len() - rest.as_str().len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_found_past_case_tags_and_missing_words() {
        let text = "L’Été <b class=a>b</b> &amp; banana a.";
        let words = ["l'", "été", "b", "gone", "banana", "a", "."].map(String::from);
        let found = locate_words(text, &words).into_iter().map(|bytes| Some(&text[bytes?.start..]));
        let expected = [text, &text[4..], &text[21..], "", "banana a.", "a.", "."];
        assert_eq!(Vec::from_iter(found.map(Option::unwrap_or_default)), expected);
    }
}
