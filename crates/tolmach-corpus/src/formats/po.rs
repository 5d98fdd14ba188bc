//! gettext catalogues.

use tolmach_io::po::{Entry, Parser, PluralForms, declared_charset};
use tolmach_io::{Error, LineReader};

use super::Found;

/// The numbers whose forms stand for the singular and the plural. Some languages have a dual for 2.
const NUMBERS: [u64; 2] = [1, 3];

struct Header {
    is_reversed: bool,
    forms: Option<PluralForms>,
}

pub(super) fn read(mut reader: LineReader, found: &mut Found<'_>) -> Result<(), Error> {
    let start = reader.peek(|_| false)?;
    let declared = declared_charset(&start).map_or("", |bytes| &start[bytes]);
    let mut reader = reader.in_declared_encoding(declared)?;
    let mut parser = Parser::new(reader.settings().max_line_bytes);
    let mut header = Header { is_reversed: false, forms: PluralForms::parse(None) };
    let mut take = |entry: Entry, reader: &LineReader| {
        offer(&entry, &mut header, found).map_err(|problem| reader.error_at(entry.line, problem))
    };
    while reader.next_line()?.is_some() {
        let entries = parser.feed(reader.line(), reader.line_number(), 0);
        for entry in entries.map_err(|problem| reader.error(problem))? {
            take(entry, &reader)?;
        }
    }
    let last = parser.finish().map_err(|problem| reader.error(problem))?;
    last.into_iter().try_for_each(|entry| take(entry, &reader))
}

fn offer(entry: &Entry, header: &mut Header, found: &mut Found<'_>) -> Result<(), String> {
    if entry.is_header() {
        let languages = ["X-Source-Language", "Language"].map(|name| entry.header_value(name));
        header.is_reversed = found.is_reversed(languages)?;
        header.forms = PluralForms::parse(entry.header_value("Plural-Forms"));
        return Ok(());
    }
    let mut offer = |source: &str, form: u64| {
        let target = entry.get("msgstr").or(entry.get(&format!("msgstr[{form}]")));
        let mut pair = [source, target.unwrap_or_default()];
        pair.rotate_left(usize::from(header.is_reversed));
        found.offer(pair, entry.is_fuzzy, entry.line);
    };
    let source = entry.get("msgid").unwrap_or_default();
    let Some(several) = entry.get("msgid_plural").filter(|_| entry.get("msgstr").is_none()) else {
        offer(source, 0);
        return Ok(());
    };
    let forms = header.forms.as_ref().ok_or(PluralForms::MALFORMED)?;
    let [singular, plural] = NUMBERS.map(|n| forms.of(n).unwrap_or_default());
    offer(source, singular);
    if plural != singular {
        offer(several, plural);
    }
    Ok(())
}
