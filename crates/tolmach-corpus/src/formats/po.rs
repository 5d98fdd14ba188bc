//! gettext catalogues.

use tolmach_io::po::{Entry, Parser, PluralForms, declared_charset};
use tolmach_io::{Error, LineReader};

use super::language::{Closeness, LanguageTag, is_reversed};
use super::{Found, SkipReason};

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
    let mut parser = Parser::new(reader.settings().max_line_bytes, reader.encoding());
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
        let earlier = found.report.languages.clone();
        header.is_reversed = is_reversed(languages, found)?;
        // Catalogues that were joined each have a header.
        let mut both = earlier.iter().zip(&found.report.languages);
        if let Some((Some(earlier), Some(later))) =
            both.find(|(earlier, later)| differ(earlier, later))
            && found.has_pairs
        {
            return Err(format!("this part has {later:.40}, but an earlier one had {earlier:.40}"));
        }
        header.forms = PluralForms::parse(entry.header_value("Plural-Forms"));
        return Ok(());
    }
    let mut offer = |source: &str, form: u64| {
        let target = entry.get("msgstr").or(entry.get(&format!("msgstr[{form}]")));
        let mut pair = [source, target.unwrap_or_default()];
        pair.rotate_left(usize::from(header.is_reversed));
        found.offer(pair, entry.is_fuzzy.then_some(SkipReason::Fuzzy), entry.line);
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

fn differ(first: &Option<String>, second: &Option<String>) -> bool {
    let [first, second] = [first, second].map(|tag| tag.as_deref().map(LanguageTag::new));
    first
        .zip(second)
        .is_some_and(|(first, second)| first.closeness(&second) < Some(Closeness::SameScript))
}
