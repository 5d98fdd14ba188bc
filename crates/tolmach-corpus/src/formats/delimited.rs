//! TSV and CSV: a heading, and then a pair in each row.

use tolmach_io::{Error, LineReader, unescape_formula};

use super::columns::{choose, is_header};
use super::rows::{Row, is_quoted, likeliest_separator, rows, usual_width};
use super::texts::TextSpool;
use super::{Found, SkipReason};

/// The most rows that a title and a header take together.
const HEADING: usize = 5;

pub(super) fn read(
    mut reader: LineReader,
    is_tsv: bool,
    found: &mut Found<'_>,
) -> Result<(), Error> {
    let mut lines = TextSpool::new(found.spill);
    while let Some(line) = reader.next_line()? {
        lines.push(line);
    }
    let lines = lines.finish()?;
    let has_tabs = is_tsv && lines.iter().any(|line| line.contains('\t'));
    let separator = if has_tabs { '\t' } else { likeliest_separator(&lines) };
    // Most TSV files do not quote fields, so their quotation marks are part of the text.
    let has_quoting = !has_tabs || is_quoted(&lines);
    let all = || {
        rows(&lines, separator, has_quoting)
            .map(|row| row.map_err(|(line, fault)| reader.error_at(line, fault)))
    };

    let sample: Vec<Row> = all()
        .filter(|row| !row.as_ref().is_ok_and(|row| row.filled() == 0))
        .take(1000)
        .collect::<Result<_, _>>()?;
    if sample.is_empty() {
        return Ok(());
    }
    let width = usual_width(&sample).0;
    let header = sample.iter().take(HEADING).take_while(|row| row.filled() < 2).count();
    let (names, first) = match sample.get(header) {
        Some(row) if is_header(&row.cells, &sample[header + 1..], found.settings) => {
            (&row.cells[..], header + 1)
        }
        _ => (&[][..], title_rows(&sample, header, width)),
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
    let heading_ends = match (sample[..first].last(), sample.get(first)) {
        // The blank rows under a title go with it, as they do when a header follows.
        (Some(_), Some(body)) if names.is_empty() => body.line - 1,
        (last, _) => last.map_or(0, |row| row.line),
    };
    for row in all() {
        let row = row?;
        let (count, is_blank) = (row.cells.len(), row.filled() == 0);
        // More cells than usual may mean a separator in the text, which would shift the columns.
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
        found.push(
            columns.map(|column| row.cells.get(column).map_or("", |cell| unescape_formula(cell))),
        );
    }
    Ok(())
}

const ONE_SIDE: &str = "If the file is one side of a corpus, give the other too.";

/// How many of the first `sparse` rows, which have one text each, are the title of a table that has
/// no header.
///
/// A spreadsheet pads a title to the table's width, and so makes it look like a sentence that has no
/// translation. It is taken for such a sentence if later rows look the same.
fn title_rows(sample: &[Row], sparse: usize, width: usize) -> usize {
    let is_padded = |row: &Row| row.filled() == 1 && !row.cells[0].trim().is_empty();
    let (leading, body) = sample.split_at(sparse);
    let stands_out = !body.is_empty() && !body.iter().any(is_padded);
    leading.iter().take_while(|row| row.cells.len() < width || stands_out && is_padded(row)).count()
}
