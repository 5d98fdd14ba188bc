//! Telling a table's header from its first pair.

use hashbrown::HashSet;

use super::{SOURCES, TARGETS, is_among, is_same};
use crate::CorpusSettings;
use crate::formats::language::{Certainty, language_of_heading};
use crate::formats::rows::Row;

/// Whether two of these cells name a side or a language, or are names that were asked for.
pub(crate) fn is_header(cells: &[String], body: &[Row], settings: &CorpusSettings) -> bool {
    let columns = settings.columns.iter().flatten().filter(|name| name.parse::<usize>().is_err());
    let asked = Vec::from_iter(columns.chain(settings.languages.iter().flatten()));
    let (mut seen, mut named, mut languages) = (HashSet::new(), 0, Vec::new());
    for (column, cell) in cells.iter().enumerate() {
        if !seen.insert(cell.trim().to_lowercase()) {
            continue;
        } else if is_among(cell, &SOURCES)
            || is_among(cell, &TARGETS)
            || asked.iter().any(|name| is_same(cell, name))
        {
            named += 1;
        } else if let Some((_, certainty)) = language_of_heading(cell) {
            languages.push((column, certainty));
        }
    }
    let count = |least: Certainty| languages.iter().filter(|(_, own)| *own >= least).count();
    if named + languages.len() < 2 {
        return false;
    } else if named + count(Certainty::Certain) > 0 {
        return true;
    }
    // `oui,yes` is also two codes. The rows below show whether these are words of their columns.
    let below = |column: usize| body.iter().filter_map(move |row| row.cells.get(column));
    let is_a_word = |&(column, _): &(usize, Certainty)| {
        let mut words =
            below(column).flat_map(|cell| cell.split(|own: char| !own.is_alphanumeric()));
        words.any(|word| word.eq_ignore_ascii_case(cells[column].trim()))
    };
    let has_sentences = |&(column, _): &(usize, Certainty)| {
        2 * below(column).filter(|cell| cell.trim().contains(' ')).count() > body.len()
    };
    !languages.iter().all(is_a_word)
        && (count(Certainty::Likely) >= 2 || languages.iter().any(has_sentences))
}
