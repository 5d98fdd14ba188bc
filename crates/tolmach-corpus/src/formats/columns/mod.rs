//! Which two columns of a table are the source and the target.

mod header;

use super::Found;
use super::language::{Certainty, Closeness, LanguageTag, language_of_heading};
use super::rows::Row;
pub(super) use header::is_header;

const SOURCES: [&str; 7] =
    ["source", "src", "source text", "source sentence", "original", "input", "msgid"];
const TARGETS: [&str; 8] =
    ["target", "tgt", "trg", "target text", "target sentence", "translation", "output", "msgstr"];

/// `id` and `no` may also be Indonesian and Norwegian.
const OTHERS: [&str; 13] = [
    "id", "no", "key", "index", "score", "comment", "comments", "note", "notes", "context",
    "domain", "url", "date",
];

fn is_among(name: &str, names: &[&str]) -> bool {
    names.contains(&&*name.trim().to_lowercase().replace('_', " "))
}

fn is_same(first: &str, second: &str) -> bool {
    let plain = |name: &str| name.trim().to_lowercase().replace('_', "-");
    plain(first) == plain(second)
}

struct Column<'a> {
    /// Empty if the table has no header.
    name: &'a str,
    language: Option<LanguageTag>,
    /// Whether its name can be trusted to be a language's, even if no one asked for that.
    is_language: bool,
    /// Whether most of its cells have words, and are not numbers or keys.
    has_words: bool,
    is_other: bool,
}

impl<'a> Column<'a> {
    fn new(name: &'a str, place: usize, rows: &[Row]) -> Self {
        let cells = rows.iter().take(1000).filter_map(|row| row.cells.get(place));
        let cells = Vec::from_iter(cells.map(|cell| cell.trim()).filter(|cell| !cell.is_empty()));
        let most = |fits: fn(&str) -> bool| {
            2 * cells.iter().filter(|cell| fits(cell)).count() > cells.len()
        };
        let has_words = most(|cell| {
            let is_key = !cell.contains(' ')
                && cell.contains(|own: char| own.is_ascii_digit())
                && cell.is_ascii();
            cell.contains(char::is_alphabetic) && !is_key
        });
        let is_other = is_among(name.rsplit('/').next().unwrap_or_default(), &OTHERS);
        let named =
            language_of_heading(name).filter(|_| !is_other || has_words || cells.is_empty());
        let is_language =
            named.as_ref().is_some_and(|&(_, certainty)| certainty >= Certainty::Likely)
                && (!is_other || most(|cell| cell.contains(' ')));
        Self { name, language: named.map(|(tag, _)| tag), is_language, has_words, is_other }
    }
}

/// `names` are empty if the table has no header.
pub(super) fn choose(
    names: &[String],
    rows: &[Row],
    width: usize,
    found: &mut Found<'_>,
) -> Result<[usize; 2], String> {
    let column = |place: usize| Column::new(names.get(place).map_or("", |name| name), place, rows);
    let columns = Vec::from_iter((0..width).map(column));
    let chosen = match &found.settings.columns {
        Some(asked) => Ok(asked.each_ref().map(|asked| {
            let numbered = || asked.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < width);
            names.iter().position(|name| is_same(name, asked)).or_else(numbered)
        })),
        None => by_name_and_content(&columns, &found.settings.languages),
    };
    let both = chosen.and_then(|[source, target]| {
        let both = source.zip(target).filter(|(source, target)| source != target);
        both.ok_or("cannot tell the source and the target".to_owned())
    });
    let both: [usize; 2] =
        both.map_err(|problem| format!("{problem}; {}", listed(names, rows)))?.into();
    for (known, place) in found.report.languages.iter_mut().zip(both) {
        *known =
            known.take().or_else(|| columns[place].language.as_ref().map(LanguageTag::canonical));
    }
    Ok(both)
}

fn listed(names: &[String], rows: &[Row]) -> String {
    let shown = if names.is_empty() { rows.first().map_or(names, |row| &row.cells) } else { names };
    let shown =
        Vec::from_iter((1..=10).zip(shown).map(|(number, text)| format!("{number} `{text:.30}`")));
    format!(
        "the columns are {}\n  Choose two by name or number, with `CorpusSettings::columns`.",
        shown.join(", ")
    )
}

fn by_name_and_content(
    columns: &[Column<'_>],
    wanted: &[Option<String>; 2],
) -> Result<[Option<usize>; 2], String> {
    let places = |fits: &dyn Fn(&Column<'_>) -> bool| {
        Vec::from_iter((0..columns.len()).filter(|&place| fits(&columns[place])))
    };
    let (languages, mut chosen) = (places(&|column| column.is_language), [None, None]);
    for (side, usual) in [&SOURCES[..], &TARGETS].into_iter().enumerate() {
        if let Some(wanted) = &wanted[side] {
            chosen[side] = in_language(columns, wanted)?;
            if chosen[side].is_none() && !languages.is_empty() {
                return Err(format!("no column is in {wanted}"));
            }
        }
        // Beside two languages, a column called `source` says where the text came from.
        if languages.len() < 2 {
            chosen[side] =
                chosen[side].or(columns.iter().position(|own| is_among(own.name, usual)));
        }
    }
    let mut rest = [
        languages,
        places(&|column| !column.is_other && (column.has_words || columns.len() == 2)),
        places(&|column| column.has_words && (!column.is_other || column.language.is_some())),
        places(&|column| column.has_words && columns.len() == 2),
    ]
    .into_iter()
    .find(|places| places.len() >= 2)
    .unwrap_or_default();
    rest.retain(|&place| !chosen.contains(&Some(place)));
    if rest.len() == chosen.iter().filter(|side| side.is_none()).count() {
        let open = chosen.iter_mut().filter(|side| side.is_none());
        open.zip(rest).for_each(|(side, place)| *side = Some(place));
    }
    Ok(chosen)
}

/// The one column that is in the `wanted` language, if there is any.
fn in_language(columns: &[Column<'_>], wanted: &str) -> Result<Option<usize>, String> {
    let tag = LanguageTag::new(wanted);
    let fit = |column: &Column<'_>| match &column.language {
        Some(own) => own.closeness(&tag),
        None => (is_same(column.name, wanted) && !column.is_other).then_some(Closeness::Same),
    };
    let fits = Vec::from_iter(columns.iter().map(fit));
    // Only a column with the very tag, or a wanted script, settles a choice between several.
    let least = match fits.iter().copied().max().flatten() {
        Some(best) if best == Closeness::Same || tag.is_specific() => best,
        _ => Closeness::OtherScript,
    };
    match Vec::from_iter((0..columns.len()).filter(|&place| fits[place] >= Some(least)))[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(format!("more than one column is in {wanted}")),
    }
}
