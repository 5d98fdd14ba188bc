//! The mark before a menu's shortcut letter.

use super::{entity, is_spaced_letter, placeholders};

/// A longer text is not a label.
const LONGEST: usize = 200;

/// The offset of the one accelerator's mark, if `text` has exactly one.
pub(crate) fn find(text: &str, is_word: &dyn Fn(&str) -> bool) -> Option<usize> {
    if text.len() > LONGEST {
        return None;
    }
    let is_one = |&(at, mark): &(usize, &str)| {
        let (before, after) = (&text[..at], &text[at + 1..]);
        let head = &before[before.trim_end_matches(char::is_alphanumeric).len()..];
        let tail = &after[..after.len() - after.trim_start_matches(char::is_alphanumeric).len()];
        let (lead, trail) = (&before[..before.len() - head.len()], &after[tail.len()..]);
        let is_in_code = lead
            .ends_with(['_', '&', '~', '%', '$', '{', '<', ':', '.', '=', '@', '\\'])
            || lead.ends_with("%(")
            || trail.starts_with(['_', '=', '}', '@'])
            || trail.strip_prefix('.').is_some_and(|rest| rest.starts_with(is_spaced_letter));
        if is_in_code || !tail.starts_with(char::is_alphabetic) || entity(&text[at..]).is_some() {
            return false;
        }
        // `R&D` is a name, and `_id` an identifier.
        let is_name = mark == "&" && !head.is_empty() && !tail.contains(char::is_lowercase);
        let is_evident =
            mark == "~" || head.is_empty() && (mark == "&" || tail.starts_with(char::is_uppercase));
        !is_name
            && !is_in_a_placeholder(text, at)
            && (is_evident || is_word(&format!("{head}{tail}")))
    };
    let mut marks = text.match_indices(['_', '&', '~']).filter(is_one);
    marks.next().filter(|_| marks.next().is_none()).map(|(at, _)| at)
}

fn is_in_a_placeholder(text: &str, at: usize) -> bool {
    let covers = |(start, _): (usize, &str)| {
        placeholders::length(&text[start..], None, false).is_some_and(|length| start + length > at)
    };
    text[..at].match_indices(['%', '{', '$']).any(covers)
}
