//! TSV and CSV.

use tolmach_io::{Error, LineReader, unguarded};

use super::columns::{Row, choose, is_header};
use super::{Found, SkipReason};
use crate::Lines;

/// The most rows that a title and a header take together.
const HEADING: usize = 5;

/// A row has no more cells than a spreadsheet has columns.
const MOST_CELLS: usize = 16_384;

/// The line of a fault, and the fault.
type Fault = (usize, &'static str);

pub(super) fn read(
    mut reader: LineReader,
    is_tsv: bool,
    found: &mut Found<'_>,
) -> Result<(), Error> {
    let mut lines = Lines::default();
    lines.read_from(&mut reader)?;
    let has_tabs = is_tsv && lines.iter().any(|line| line.contains('\t'));
    let separator = if has_tabs { '\t' } else { likeliest_separator(&lines) };
    // Most TSV knows nothing of quoting, and has quotation marks that belong to its text.
    let has_quoting = !has_tabs || is_quoted(&lines);
    let all = || {
        rows(&lines, separator, has_quoting)
            .map(|row| row.map_err(|(line, fault)| reader.error_at(line, fault)))
    };

    let sample: Vec<Row> = all()
        .filter(|row| !row.as_ref().is_ok_and(|row| filled(row) == 0))
        .take(1000)
        .collect::<Result<_, _>>()?;
    if sample.is_empty() {
        return Ok(());
    }
    let width = usual_width(&sample).0;
    let header = sample.iter().take(HEADING).take_while(|row| filled(row) < 2).count();
    let (names, first) = match sample.get(header) {
        Some(row) if is_header(&row.cells, found) => (&row.cells[..], header + 1),
        _ => {
            (&[][..], sample.iter().take(header).take_while(|row| row.cells.len() < width).count())
        }
    };
    let width = if names.is_empty() { width } else { names.len() };
    if width < 2 {
        return Err(
            reader.error_at(sample[0].line, format!("the line has no two columns\n  {ONE_SIDE}"))
        );
    }
    let columns = choose(names, &sample[first..], width, found)
        .map_err(|problem| reader.error_at(sample[0].line, problem))?;
    sample[..first].iter().for_each(|row| found.report.skip(SkipReason::Heading, row.line));
    let heading_ends = sample[..first].last().map_or(0, |row| row.line);
    for row in all() {
        let row = row?;
        let (count, is_blank) = (row.cells.len(), filled(&row) == 0);
        // More cells than usual may mean a separator in the text, which would put them out of step.
        let is_irregular = count <= columns[0].max(columns[1])
            || row.cells.iter().skip(width).any(|cell| !cell.trim().is_empty());
        if row.line <= heading_ends {
            continue;
        } else if is_irregular && !is_blank {
            let problem = format!(
                "the row has {count} columns, but others have {width}\n  Quote any text that has the separator. {ONE_SIDE}"
            );
            return Err(reader.error_at(row.line, problem));
        }
        found.push(columns.map(|column| row.cells.get(column).map_or("", |cell| unguarded(cell))));
    }
    Ok(())
}

const ONE_SIDE: &str = "If the file is one side of a corpus, give the other too.";

/// Whether TSV keeps to the rules of quoting, and no quotation swallows what looks like a row.
fn is_quoted(lines: &Lines) -> bool {
    let swallows = |row: &Row| {
        row.cells
            .iter()
            .any(|cell| cell.contains('\t') && (row.cells.len() == 1 || cell.contains('\n')))
    };
    rows(lines, '\t', true).all(|row| row.is_ok_and(|row| !swallows(&row)))
}

fn filled(row: &Row) -> usize {
    row.cells.iter().filter(|cell| !cell.trim().is_empty()).count()
}

/// The commonest number of cells, and how many rows have it.
fn usual_width(rows: &[Row]) -> (usize, usize) {
    let mut widths = Vec::from_iter(rows.iter().map(|row| row.cells.len()));
    widths.sort_unstable();
    let commonest = widths.chunk_by(|a, b| a == b).max_by_key(|same| same.len());
    commonest.map_or((0, 0), |same| (same[0], same.len()))
}

fn likeliest_separator(lines: &Lines) -> char {
    let regularity = |&separator: &char| {
        let sample = Vec::from_iter(rows(lines, separator, true).take(1000).map_while(Result::ok));
        let (width, count) = usual_width(&sample);
        if width > 1 { count } else { 0 }
    };
    [',', ';', '\t']
        .into_iter()
        .max_by_key(regularity)
        .filter(|best| regularity(best) > 0)
        .unwrap_or(',')
}

/// With quoting, a cell that starts with `"` runs to the next that is not doubled, across lines too.
fn rows(
    lines: &Lines,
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
