//! Numbers with their signs and units, and the classes that a model sees in their place.

use std::ops::Range;

use super::is_spaced_letter;

pub(crate) const SPACES: [char; 4] = [' ', '\u{A0}', '\u{202F}', '\u{2009}'];
pub(crate) const PER_CENT: [char; 4] = ['%', '‰', '％', '٪'];
const SIGNS: [char; 5] = ['-', '+', '−', '±', '~'];

/// Between digits: of decimals, groups, times, dates and ranges.
const SEPARATORS: [char; 11] = ['.', ',', ':', '/', '-', '–', '‑', '\'', '’', '٫', '٬'];

/// Each is a number of its own class, so that a model that saw no stand-ins may still know it.
const YEAR: &str = "2000";
pub(crate) const TWO_DIGITS: &str = "50";
const LARGE: &str = "500";
const DECIMAL: &str = "2.5";
const COMPOUND: &str = "5/50";
const PERCENTAGE: &str = "50%";
const MONEY: &str = "$50";

pub(crate) fn is_stand_in(word: &str) -> bool {
    [YEAR, TWO_DIGITS, LARGE, DECIMAL, COMPOUND, PERCENTAGE, MONEY].contains(&word)
}

/// A small number stands for itself, since grammar and dates depend on it.
pub(crate) fn stand_in(number: &str) -> &str {
    let digits = number.chars().filter(|&character| is_digit(character)).count();
    let is_plain = digits == number.chars().count();
    let is_grouped =
        || number.split(|mark| !is_digit(mark)).skip(1).all(|group| group.chars().count() == 3);
    match () {
        () if number.ends_with(PER_CENT) => PERCENTAGE,
        () if number.contains(is_currency) => MONEY,
        () if is_plain && (digits == 1 || digits == 2 && matches!(number.parse(), Ok(..=31u8))) => {
            number
        }
        () if is_plain && digits == 2 => TWO_DIGITS,
        () if is_plain && digits == 4 && matches!(number.parse(), Ok(1500..2100)) => YEAR,
        () if number.contains([':', '/', '-', '–', '‑']) && !number.starts_with(SIGNS) => {
            COMPOUND
        }
        () if is_plain || is_grouped() => LARGE,
        () => DECIMAL,
    }
}

/// A decimal digit of any script. Fractions and superscripts are not.
pub(crate) fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
        || matches!(character, '\u{660}'..='\u{1FFF}' | '０'..='９') && character.is_numeric()
}

fn is_currency(character: char) -> bool {
    matches!(character, '$' | '£' | '¥' | '¢' | '\u{20A0}'..='\u{20CF}')
}

/// The numbers in `text` that are not part of a word.
pub(crate) fn find(text: &str) -> impl Iterator<Item = Range<usize>> {
    let (mut at, mut free) = (0, 0);
    std::iter::from_fn(move || {
        loop {
            let start = at + text[at..].find(is_digit)?;
            at = start + digits_length(&text[start..]);
            let (before, after) = (&text[free..start], &text[at..]);
            let [before_hyphen, after_hyphen] = [before.strip_suffix('-'), after.strip_prefix('-')];
            if before_hyphen.unwrap_or(before).ends_with(is_spaced_letter)
                || after_hyphen.unwrap_or(after).starts_with(is_spaced_letter)
            {
                continue;
            }
            let spaced = after.strip_prefix(SPACES).unwrap_or(after);
            let unit = spaced.strip_prefix(|mark| PER_CENT.contains(&mark) || is_currency(mark));
            // In `5 $10` and `5 %s` the mark belongs to what follows it.
            let unit = unit.filter(|rest| {
                spaced.len() == after.len() && !rest.starts_with(is_digit)
                    || !rest.starts_with(is_spaced_letter)
            });
            at = text.len() - unit.unwrap_or(after).len();
            let start = free + without_prefix(before).len();
            free = at;
            return Some(start..at);
        }
    })
}

/// `before` without the currency and the sign that it ends with.
fn without_prefix(before: &str) -> &str {
    let spaced = before.strip_suffix(SPACES).unwrap_or(before);
    let before = spaced.strip_suffix(is_currency).unwrap_or(before);
    let is_apart = |rest: &&str| {
        rest.is_empty() || rest.ends_with(|mark: char| mark.is_whitespace() || "([=".contains(mark))
    };
    before.strip_suffix(SIGNS).or(before.strip_suffix('.')).filter(is_apart).unwrap_or(before)
}

fn digits_length(text: &str) -> usize {
    let after_digits = |text| str::trim_start_matches(text, is_digit);
    let count = |from: &str, to: &str| from[..from.len() - to.len()].chars().count();
    let mut rest = after_digits(text);
    let mut may_group = count(text, rest) <= 3 && !text.starts_with('0');
    loop {
        let is_space = rest.starts_with(SPACES);
        let next = rest.strip_prefix(|mark| SEPARATORS.contains(&mark) || SPACES.contains(&mark));
        let Some((next, after)) = next.map(|next| (next, after_digits(next))) else { break };
        if next.len() == after.len() || is_space && !(may_group && count(next, after) == 3) {
            break;
        }
        may_group = is_space || rest.starts_with(['-', '–']) && count(next, after) <= 3;
        rest = after;
    }
    text.len() - rest.len()
}
