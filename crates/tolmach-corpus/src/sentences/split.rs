//! Cutting a paragraph into sentences, without being told its language.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;

use crate::tokenize::is_apostrophe;

/// Common in English, French, German, Spanish, Italian or Russian, and seldom last in a sentence.
const ABBREVIATIONS: &str = "mr mrs ms dr prof st mt jr sr gen col capt rev hon vs cf fig vol pp ch art sec \
    approx mme mlle mm hr nr bzw ca vgl ggf sra srta dra sig dott ул им стр рис см";

const CLOSERS: [char; 10] = ['"', '\'', '”', '’', '“', '»', ')', ']', '」', '』'];

/// Those of the abbreviations that are units when they follow a number.
const UNITS: [&str; 4] = ["mm", "sec", "hr", "см"];

/// Unicode counts the Burmese comma among the marks that end a sentence.
const BURMESE_COMMA: char = '၊';

/// Khmer's "and so on", which is written with two of its full stops.
const KHMER_ETC: &str = "។ល។";

/// The sentences of a paragraph, without the spaces around them.
///
/// One ends at a full stop, question mark or exclamation mark of any script, with any closing
/// quotation marks. After a Western mark it needs a space, and then no small letter. A full stop
/// after an initial, a common abbreviation or a list's number ends none.
///
/// ```
/// let sentences = tolmach_corpus::split_sentences("Dr. J. Lee paid 3.50. “Why?” she asked. 好。是吗？");
/// assert_eq!(sentences, ["Dr. J. Lee paid 3.50.", "“Why?” she asked.", "好。", "是吗？"]);
/// ```
pub fn split_sentences(text: &str) -> Vec<&str> {
    let (mut sentences, mut start, mut searched) = (Vec::new(), 0, 0);
    while let Some(offset) = text[searched..].find(is_stop) {
        let (before, marks) = (&text[start..searched + offset], &text[searched + offset..]);
        if let Some(length) = inner_mark(before, marks) {
            searched += offset + length;
            continue;
        }
        let mut rest = marks.trim_start_matches(|mark| is_stop(mark) || CLOSERS.contains(&mark));
        // French leaves a space before its closing mark.
        rest = rest
            .trim_start()
            .strip_prefix('»')
            .filter(|after| !after.starts_with(char::is_alphanumeric))
            .unwrap_or(rest);
        searched = text.len() - rest.len();
        let next = rest.chars().take(8).find(|letter| letter.is_alphanumeric());
        let may_end = rest.starts_with(char::is_whitespace) && !next.is_some_and(is_small);
        let is_one_stop = marks.starts_with('.') && marks.len() == rest.len() + 1;
        if !marks.starts_with(is_western)
            || may_end && !(is_one_stop && is_abbreviated(before, next))
        {
            sentences.push(text[start..searched].trim());
            start = searched;
        }
    }
    sentences.extend(Some(text[start..].trim()).filter(|last| !last.is_empty()));
    sentences
}

fn is_western(mark: char) -> bool {
    matches!(mark, '.' | '!' | '?' | '\u{2000}'..='\u{206F}')
}

/// Beyond ASCII, these are Unicode's sentence terminators.
fn is_stop(mark: char) -> bool {
    if mark.is_ascii() {
        return is_western(mark);
    }
    let ends_a_sentence = || format!("Yes{mark} No").split_sentence_bounds().count() == 2;
    mark == '…'
        || mark.general_category() == GeneralCategory::OtherPunctuation
            && mark != BURMESE_COMMA
            && ends_a_sentence()
}

/// The length of the mark that `marks` start with, if it is inside a word or a number.
fn inner_mark(before: &str, marks: &str) -> Option<usize> {
    let is_decimal = before.ends_with(char::is_numeric)
        && marks.strip_prefix('．').is_some_and(|after| after.starts_with(char::is_numeric));
    is_decimal
        .then_some('．'.len_utf8())
        .or(marks.starts_with(KHMER_ETC).then_some(KHMER_ETC.len()))
}

/// Georgian letters count as small, but a sentence starts with one.
fn is_small(letter: char) -> bool {
    letter.is_lowercase() && !('\u{10D0}'..='\u{10FF}').contains(&letter)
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
    let is_letter = word.len() == 1 && word.starts_with(|own: char| own.is_ascii_lowercase());
    let is_unit = lead.ends_with('°')
        || (is_letter || UNITS.contains(&word)) && lead.trim_end().ends_with(char::is_numeric);
    // `17 h. 30` goes on.
    let ends_in_a_unit = is_unit && !next.is_some_and(char::is_numeric);
    !ends_in_a_unit
        && (is_initial
            || is_numbering
            || is_before_a_number
            || ABBREVIATIONS.split(' ').any(|known| known == lowered))
}
