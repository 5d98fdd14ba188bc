//! Which two columns of a table are the source and the target.

use super::Found;
use super::languages::{code, is_alike, is_same};
use super::rows::Row;

const SOURCES: [&str; 7] =
    ["source", "src", "source text", "source sentence", "original", "input", "msgid"];
const TARGETS: [&str; 8] =
    ["target", "tgt", "trg", "target text", "target sentence", "translation", "output", "msgstr"];
const OTHERS: [&str; 12] = [
    "id", "key", "index", "score", "comment", "comments", "note", "notes", "context", "domain",
    "url", "date",
];

fn is_among(name: &str, names: &[&str]) -> bool {
    names.contains(&&*name.trim().to_lowercase().replace('_', " "))
}

fn is_language(name: &str, language: &str) -> bool {
    is_alike(name, language)
        || !language.contains(['-', '_']) && code(name).is_some() && code(name) == code(language)
}

/// Whether two of these cells name a side or a language, or are names that were asked for.
pub(super) fn is_header(cells: &[String], found: &Found<'_>) -> bool {
    let (columns, languages) =
        (found.settings.columns.iter().flatten(), found.settings.languages.iter().flatten());
    let is_name = |cell: &&String| {
        is_among(cell, &SOURCES)
            || is_among(cell, &TARGETS)
            || code(cell).is_some()
            || columns
                .clone()
                .any(|column| is_same(cell, column) && column.parse::<usize>().is_err())
            || languages.clone().any(|language| is_alike(cell, language))
    };
    cells.iter().filter(is_name).count() >= 2
}

/// `names` are empty if the table has no header.
pub(super) fn choose(
    names: &[String],
    rows: &[Row],
    width: usize,
    found: &mut Found<'_>,
) -> Result<[usize; 2], String> {
    let listed = || {
        let shown =
            if names.is_empty() { rows.first().map_or(names, |row| &row.cells) } else { names };
        let shown = Vec::from_iter(
            (1..=10).zip(shown).map(|(number, text)| format!("{number} `{text:.30}`")),
        );
        format!(
            "the columns are {}\n  Choose two by name or number, with `CorpusSettings::columns`.",
            shown.join(", ")
        )
    };
    let named = |fits: &dyn Fn(&str) -> bool| names.iter().position(|name| fits(name));
    let chosen = match &found.settings.columns {
        Some(columns) => columns.each_ref().map(|column| {
            let numbered = || column.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < width);
            named(&|name| is_same(name, column)).or_else(numbered)
        }),
        None => {
            let (languages, has_languages) =
                (&found.settings.languages, names.iter().any(|name| code(name).is_some()));
            let mut chosen = [None, None];
            for (side, usual) in [&SOURCES[..], &TARGETS].into_iter().enumerate() {
                let wanted = languages[side].as_deref();
                chosen[side] = wanted.and_then(|wanted| {
                    named(&|name| is_same(name, wanted))
                        .or_else(|| named(&|name| is_language(name, wanted)))
                });
                if let Some(wanted) = wanted.filter(|_| has_languages && chosen[side].is_none()) {
                    return Err(format!("no column is in {wanted}; {}", listed()));
                }
                // Beside two languages, a column called `source` says where the text came from.
                if names.iter().filter(|name| code(name).is_some()).count() < 2 {
                    chosen[side] = chosen[side].or_else(|| named(&|name| is_among(name, usual)));
                }
            }
            let rest = Vec::from_iter(
                text_columns(names, rows, width)
                    .into_iter()
                    .filter(|&at| !chosen.contains(&Some(at))),
            );
            if rest.len() == chosen.iter().filter(|side| side.is_none()).count() {
                chosen
                    .iter_mut()
                    .filter(|side| side.is_none())
                    .zip(rest)
                    .for_each(|(side, at)| *side = Some(at));
            }
            chosen
        }
    };
    let both = chosen[0].zip(chosen[1]).filter(|(source, target)| source != target);
    let both: [usize; 2] =
        both.ok_or_else(|| format!("cannot tell the source and the target; {}", listed()))?.into();
    for (known, column) in found.report.languages.iter_mut().zip(both) {
        *known = known.take().or_else(|| Some(code(names.get(column)?)?.to_owned()));
    }
    Ok(both)
}

/// Those that are named for a language; or else those that mostly have words.
fn text_columns(names: &[String], rows: &[Row], width: usize) -> Vec<usize> {
    let languages =
        Vec::from_iter((0..names.len()).filter(|&column| code(&names[column]).is_some()));
    if languages.len() >= 2 {
        return languages;
    }
    let has_words = |&column: &usize| {
        let cells = rows
            .iter()
            .take(1000)
            .filter_map(|row| row.cells.get(column))
            .filter(|cell| !cell.trim().is_empty());
        let is_key = |cell: &str| {
            !cell.contains(' ') && cell.contains(|c: char| c.is_ascii_digit()) && cell.is_ascii()
        };
        let words =
            cells.clone().filter(|cell| cell.contains(char::is_alphabetic) && !is_key(cell));
        2 * words.count() > cells.count()
            && names.get(column).is_none_or(|name| !is_among(name, &OTHERS))
    };
    (0..width).filter(|column| width == 2 || has_words(column)).collect()
}
