//! Cutting a paragraph into sentences, without being told its language.

use crate::tokenize::is_apostrophe;

/// Common in English, French, German, Spanish, Italian or Russian, and seldom last in a sentence.
const ABBREVIATIONS: &str = "mr mrs ms dr prof st mt jr sr gen col capt rev hon vs cf fig vol pp ch art sec \
    approx mme mlle mm hr nr bzw ca vgl ggf sra srta dra sig dott ул им стр рис см";

const CLOSERS: [char; 10] = ['"', '\'', '”', '’', '“', '»', ')', ']', '」', '』'];

/// The sentences of a paragraph, without the spaces around them.
///
/// One ends at a full stop, question mark or exclamation mark, with any closing quotation marks,
/// unless a small letter follows. A full stop after an initial, a common abbreviation or a list's
/// number ends none.
///
/// ```
/// let sentences = tolmach_corpus::split_sentences("Dr. J. Lee paid 3.50. “Why?” she asked. 好。是吗？");
/// assert_eq!(sentences, ["Dr. J. Lee paid 3.50.", "“Why?” she asked.", "好。", "是吗？"]);
/// ```
pub fn split_sentences(text: &str) -> Vec<&str> {
    let is_wide = |mark: char| matches!(mark, '。' | '！' | '？');
    let is_stop =
        |mark: char| matches!(mark, '.' | '!' | '?' | '…' | '؟' | '।' | '۔') || is_wide(mark);
    let (mut sentences, mut start, mut searched) = (Vec::new(), 0, 0);
    while let Some(offset) = text[searched..].find(is_stop) {
        let (before, marks) = (&text[start..searched + offset], &text[searched + offset..]);
        let mut rest = marks.trim_start_matches(|mark| is_stop(mark) || CLOSERS.contains(&mark));
        // French leaves a space before its closing mark.
        rest = rest
            .trim_start()
            .strip_prefix('»')
            .filter(|after| !after.starts_with(char::is_alphanumeric))
            .unwrap_or(rest);
        searched = text.len() - rest.len();
        let next = rest.chars().take(8).find(|letter| letter.is_alphanumeric());
        let may_end =
            rest.starts_with(char::is_whitespace) && !next.is_some_and(char::is_lowercase);
        let is_one_stop = marks.starts_with('.') && marks.len() == rest.len() + 1;
        if marks.starts_with(is_wide) || may_end && !(is_one_stop && is_abbreviated(before, next)) {
            sentences.push(text[start..searched].trim());
            start = searched;
        }
    }
    sentences.extend(Some(text[start..].trim()).filter(|last| !last.is_empty()));
    sentences
}

/// Of the last word of a sentence so far.
fn is_abbreviated(before: &str, next: Option<char>) -> bool {
    let word = before.rsplit(|letter: char| !letter.is_alphanumeric()).next().unwrap_or_default();
    let (lowered, lead) = (word.to_lowercase(), &before[..before.len() - word.len()]);
    let is_initial = word.chars().count() == 1
        && word.starts_with(char::is_alphabetic)
        && !lead.ends_with(is_apostrophe);
    let is_numbering = !word.is_empty()
        && word.bytes().all(|byte| byte.is_ascii_digit())
        && lead.trim_end().is_empty();
    let is_before_a_number =
        ["no", "nos", "n"].contains(&&*lowered) && next.is_some_and(char::is_numeric);
    is_initial
        || is_numbering
        || is_before_a_number
        || ABBREVIATIONS.split(' ').any(|known| known == lowered)
}
