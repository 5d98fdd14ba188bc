//! gettext catalogues.

use tolmach_io::{Error, LineReader};

use super::Found;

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
    let (mut entry, mut is_reversed, limit) =
        (Entry::default(), false, reader.settings().max_line_bytes);
    loop {
        let line = reader.next_line()?.map(|line| line.trim().to_owned());
        let goes_on = line.as_ref().is_some_and(|line| {
            line.is_empty() || line.starts_with('"') || line.starts_with("msgstr")
        });
        if !goes_on && entry.fields.last().is_some_and(|(keyword, _)| keyword.starts_with("msgstr"))
        {
            let whole = std::mem::take(&mut entry);
            whole
                .finish(&mut is_reversed, found)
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
            return Err(
                "the text is longer than a line may be\n  Raise --max-line-bytes to accept it."
                    .to_owned(),
            );
        }
        Ok(())
    }

    fn get(&self, keyword: &str) -> Option<&str> {
        self.fields.iter().find(|(own, _)| own == keyword).map(|(_, text)| &text[..])
    }

    fn finish(&self, is_reversed: &mut bool, found: &mut Found<'_>) -> Result<(), String> {
        let source = self.get("msgid").ok_or("the entry has no msgid")?;
        let target = self.get("msgstr").or(self.get("msgstr[0]")).unwrap_or_default();
        if source.is_empty() && self.get("msgctxt").is_none() {
            let header = |name: &str| {
                target
                    .lines()
                    .find_map(|line| Some(line.strip_prefix(name)?.trim()))
                    .filter(|value| !value.is_empty())
            };
            *is_reversed =
                found.is_reversed([header("X-Source-Language:"), header("Language:")])?;
            return Ok(());
        }
        let plural = self.get("msgid_plural").zip(self.get("msgstr[1]"));
        for (source, target) in [(source, target)].into_iter().chain(plural) {
            found.offer(
                if *is_reversed { [target, source] } else { [source, target] },
                self.is_fuzzy,
                self.line,
            );
        }
        Ok(())
    }
}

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
