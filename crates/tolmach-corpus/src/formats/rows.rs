//! Cutting lines into cells: by which separator, and with or without quoting.

use super::texts::Texts;

/// A row has no more cells than a spreadsheet has columns.
const MOST_CELLS: usize = 16_384;

/// The line of a fault, and the fault.
type Fault = (usize, &'static str);

pub(super) struct Row {
    pub(super) cells: Vec<String>,
    pub(super) line: usize,
}

impl Row {
    /// How many cells have any text.
    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.trim().is_empty()).count()
    }
}

/// Whether TSV keeps to the rules of quoting, and no quotation swallows what looks like a row.
pub(super) fn is_quoted(lines: &Texts) -> bool {
    let swallows = |row: &Row| {
        row.cells
            .iter()
            .any(|cell| cell.contains('\t') && (row.cells.len() == 1 || cell.contains('\n')))
    };
    rows(lines, '\t', true).all(|row| row.is_ok_and(|row| !swallows(&row)))
}

/// The commonest number of cells, and how many rows have it.
pub(super) fn usual_width(rows: &[Row]) -> (usize, usize) {
    let mut widths = Vec::from_iter(rows.iter().map(|row| row.cells.len()));
    widths.sort_unstable();
    let commonest = widths.chunk_by(|a, b| a == b).max_by_key(|same| same.len());
    commonest.map_or((0, 0), |same| (same[0], same.len()))
}

pub(super) fn likeliest_separator(lines: &Texts) -> char {
    let regularity = |separator: char| {
        let sample = Vec::from_iter(rows(lines, separator, true).take(1000).map_while(Result::ok));
        let (width, count) = usual_width(&sample);
        if width > 1 { count } else { 0 }
    };
    let best = [',', ';', '\t']
        .map(|separator| (separator, regularity(separator)))
        .into_iter()
        .max_by_key(|&(_, rows)| rows);
    best.filter(|&(_, rows)| rows > 0).map_or(',', |(separator, _)| separator)
}

/// With quoting, a cell that starts with `"` runs to the next that is not doubled, across lines too.
pub(super) fn rows(
    lines: &Texts,
    separator: char,
    has_quoting: bool,
) -> impl Iterator<Item = Result<Row, Fault>> {
    let mut numbered = (1..).zip(lines.iter());
    std::iter::from_fn(move || {
        let (line, mut rest) = numbered.next()?;
        let mut cells = Vec::new();
        loop {
            if cells.len() == MOST_CELLS {
                return Some(Err((line, "the row has more columns than a spreadsheet can")));
            }
            let Some(mut inside) =
                rest.trim_start_matches(' ').strip_prefix('"').filter(|_| has_quoting)
            else {
                let (cell, after) = rest
                    .split_once(separator)
                    .map_or((rest, None), |(cell, after)| (cell, Some(after)));
                cells.push(cell.to_owned());
                let Some(after) = after else { return Some(Ok(Row { cells, line })) };
                rest = after;
                continue;
            };
            let mut cell = String::new();
            rest = loop {
                let Some((text, after)) = inside.split_once('"') else {
                    cell.extend([inside, "\n"]);
                    let Some((_, next)) = numbered.next() else {
                        return Some(Err((line, "a quotation mark is never closed")));
                    };
                    inside = next;
                    continue;
                };
                cell.push_str(text);
                let Some(doubled) = after.strip_prefix('"') else {
                    break after.trim_start_matches(' ');
                };
                cell.push('"');
                inside = doubled;
            };
            cells.push(cell);
            match rest.strip_prefix(separator) {
                Some(after) => rest = after,
                None if rest.is_empty() => return Some(Ok(Row { cells, line })),
                None => {
                    return Some(Err((
                        line,
                        "text follows a closing quotation mark\n  Inside quotes, write `\"` twice.",
                    )));
                }
            }
        }
    })
}
