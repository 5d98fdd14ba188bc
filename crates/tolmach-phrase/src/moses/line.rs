//! The fields of one line of a text table. An error is the problem, in words.

use tolmach_core::{Alignment, split_blanks};

use super::FIELD_END;

/// A table keeps lengths and link positions in a byte.
const LONGEST_PHRASE: usize = u8::MAX as usize;

/// The fields of a line, and after those as many empty ones as are asked for.
pub(super) fn fields<const COUNT: usize>(line: &str) -> [&str; COUNT] {
    let mut fields = line.split(FIELD_END);
    [(); COUNT].map(|()| fields.next().unwrap_or_default())
}

pub(super) fn is_empty(field: &str) -> bool {
    split_blanks(field).next().is_none()
}

pub(super) fn check_length(words: usize) -> Result<(), String> {
    if words > LONGEST_PHRASE {
        return Err(format!("a phrase has {words} words, but can have at most {LONGEST_PHRASE}"));
    }
    Ok(())
}

/// Appends exactly `width` scores.
pub(super) fn push_scores(field: &str, width: usize, scores: &mut Vec<f32>) -> Result<(), String> {
    let start = scores.len();
    for number in split_blanks(field) {
        let score =
            fast_float2::parse(number).ok().filter(|score| (0.0..=f32::MAX).contains(score));
        scores.push(score.ok_or_else(|| {
            format!("`{number}` is not a score; tables hold probabilities, not their logarithms")
        })?);
    }
    match scores.len() - start {
        found if found == width => Ok(()),
        found => {
            Err(format!("expected `source ||| target ||| ` and {width} scores, but found {found}"))
        }
    }
}

/// The links of a pair with these lengths, as source and target positions, by target.
pub(super) fn links(field: &str, [source, target]: [usize; 2]) -> Result<Vec<u8>, String> {
    let links: Alignment = field.parse().map_err(|problem| format!("{problem}"))?;
    links.check(source, target).map_err(|_| "a link lies outside the pair".to_owned())?;
    let links = links.transposed();
    Ok(links.iter().flat_map(|link| [link.target() as u8, link.source() as u8]).collect())
}
