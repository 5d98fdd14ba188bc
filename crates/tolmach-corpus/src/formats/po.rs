//! gettext catalogues.

use tolmach_io::{Error, LineReader};

use super::{Found, plural};

/// The catalogue's header, which is the entry with the empty `msgid`.
struct Header {
    is_reversed: bool,
    /// Of the singular and the plural; `None` if their formula is malformed.
    forms: Option<[u64; 2]>,
}

#[derive(Default)]
struct Entry {
    /// Each keyword with its text.
    fields: Vec<(String, String)>,
    is_fuzzy: bool,
    line: usize,
}

pub(super) fn read(mut reader: LineReader, found: &mut Found<'_>) -> Result<(), Error> {
    let start = reader.peek(|_| false)?;
    let declared =
        start.split_once("charset=").and_then(|(_, rest)| rest.split(['\\', '"']).next());
    let mut reader = reader.in_declared_encoding(declared.unwrap_or_default())?;
    let (mut entry, limit) = (Entry::default(), reader.settings().max_line_bytes);
    let mut header = Header { is_reversed: false, forms: plural::forms(None) };
    loop {
        let line = reader.next_line()?.map(|line| line.trim().to_owned());
        let goes_on = line.as_ref().is_some_and(|line| {
            line.is_empty() || line.starts_with('"') || line.starts_with("msgstr")
        });
        if !goes_on && entry.fields.last().is_some_and(|(keyword, _)| keyword.starts_with("msgstr"))
        {
            let whole = std::mem::take(&mut entry);
            whole
                .finish(&mut header, found)
                .map_err(|problem| reader.error_at(whole.line, problem))?;
        }
        let Some(line) = line else { break };
        entry.add(&line, reader.line_number(), limit).map_err(|problem| reader.error(problem))?;
    }
    if entry.fields.is_empty() {
        Ok(())
    } else {
        Err(reader.error("the last entry has no msgstr, so the file may be truncated"))
    }
}

impl Entry {
    fn add(&mut self, line: &str, number: usize, limit: usize) -> Result<(), String> {
        if line.is_empty() || line.starts_with('#') {
            // Flags before an obsolete entry, which is all comments, are that entry's.
            let flags = line.strip_prefix("#,").unwrap_or_default();
            self.is_fuzzy = !line.starts_with("#~") && self.is_fuzzy
                || flags.split(',').any(|flag| flag.trim() == "fuzzy");
            return Ok(());
        }
        let (keyword, quoted) = line.split_at(line.find('"').unwrap_or(line.len()));
        let keyword = keyword.trim();
        let is_known = ["msgctxt", "msgid", "msgid_plural", "msgstr"].contains(&keyword)
            || keyword.starts_with("msgstr[");
        if is_known && self.get(keyword).is_none() && self.fields.len() < 32 {
            self.line = if self.fields.is_empty() { number } else { self.line };
            self.fields.push((keyword.to_owned(), String::new()));
        } else if !keyword.is_empty() || self.fields.is_empty() {
            return Err(
                "expected a comment, or msgid and then msgstr, each with its text in double quotes"
                    .to_owned(),
            );
        }
        let last = self.fields.len() - 1;
        push_unquoted(quoted, &mut self.fields[last].1).ok_or("the text is not properly quoted")?;
        if self.fields[last].1.len() > limit {
            return Err("the text is longer than a line may be\n  \
                 Raise `ReadSettings::max_line_bytes` to accept it."
                .to_owned());
        }
        Ok(())
    }

    fn get(&self, keyword: &str) -> Option<&str> {
        self.fields.iter().find(|(own, _)| own == keyword).map(|(_, text)| &text[..])
    }

    fn finish(&self, header: &mut Header, found: &mut Found<'_>) -> Result<(), String> {
        let source = self.get("msgid").ok_or("the entry has no msgid")?;
        if source.is_empty() && self.get("msgctxt").is_none() {
            let field = |name: &str| {
                let mut lines = self.get("msgstr")?.lines();
                lines
                    .find_map(|line| Some(line.strip_prefix(name)?.trim()))
                    .filter(|value| !value.is_empty())
            };
            *header = Header {
                is_reversed: found
                    .is_reversed([field("X-Source-Language:"), field("Language:")])?,
                forms: plural::forms(field("Plural-Forms:")),
            };
            return Ok(());
        }
        let mut offer = |source: &str, form: u64| {
            let target =
                self.get("msgstr").or(self.get(&format!("msgstr[{form}]"))).unwrap_or_default();
            let pair = if header.is_reversed { [target, source] } else { [source, target] };
            found.offer(pair, self.is_fuzzy, self.line);
        };
        let Some(several) = self.get("msgid_plural").filter(|_| self.get("msgstr").is_none())
        else {
            offer(source, 0);
            return Ok(());
        };
        let [singular, plural] = header.forms.ok_or(MALFORMED_FORMS)?;
        offer(source, singular);
        if plural != singular {
            offer(several, plural);
        }
        Ok(())
    }
}

const MALFORMED_FORMS: &str = "the entry has a plural, but the header's Plural-Forms is malformed\n  \
    Write it as in `nplurals=2; plural=n != 1;`.";

fn push_unquoted(quoted: &str, text: &mut String) -> Option<()> {
    let mut characters = quoted.strip_prefix('"')?.strip_suffix('"')?.chars();
    while let Some(character) = characters.next() {
        text.push(match character {
            '"' => return None,
            '\\' => match characters.next()? {
                'n' => '\n',
                't' | 'r' | 'f' | 'v' | 'a' | 'b' => ' ',
                other => other,
            },
            other => other,
        });
    }
    Some(())
}
