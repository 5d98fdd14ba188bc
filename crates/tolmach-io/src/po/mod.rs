//! The syntax of gettext catalogues, for those who read them as corpora or as documents.

mod plural;
mod strings;

use std::ops::Range;

use crate::TextEncoding;
pub use plural::PluralForms;
use strings::Unquoted;
pub use strings::quote;

const MOST_FIELDS: usize = 32;

const MISQUOTED: &str = "the text is not properly quoted";
const EXPECTED: &str =
    "expected a comment, or msgid and then msgstr, each with its text in double quotes";

/// A keyword and its text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Field {
    /// Such as `msgid` or `msgstr[1]`.
    pub keyword: String,
    /// Its strings, joined and unescaped.
    pub text: String,
    /// From its keyword to its last quotation mark.
    pub bytes: Range<usize>,
}

/// A message and its translations.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Entry {
    /// In the file's order. One is `msgid`, and the last is a `msgstr`.
    pub fields: Vec<Field>,
    /// Whether it has the flag `fuzzy`.
    pub is_fuzzy: bool,
    /// The offset just after the `#,` of its flags, if it has any.
    pub flags: Option<usize>,
    /// The offset of its first line after the comments that may come before flags.
    pub start: Option<usize>,
    /// The line of its first keyword, from 1.
    pub line: usize,
}

impl Entry {
    /// The text under a keyword.
    #[must_use]
    pub fn get(&self, keyword: &str) -> Option<&str> {
        self.fields.iter().find(|field| field.keyword == keyword).map(|field| &field.text[..])
    }

    /// Whether it is the catalogue's header.
    #[must_use]
    pub fn is_header(&self) -> bool {
        self.get("msgid") == Some("") && self.get("msgctxt").is_none()
    }

    /// A header's value for a name such as `Language`, unless it is empty.
    #[must_use]
    pub fn header_value(&self, name: &str) -> Option<&str> {
        let fields = self.get("msgstr")?.lines().filter_map(|line| line.split_once(':'));
        let mut named = fields.filter(|(own, _)| own.trim().eq_ignore_ascii_case(name));
        named.next().map(|(_, value)| value.trim()).filter(|value| !value.is_empty())
    }

    fn is_translated(&self) -> bool {
        self.fields.last().is_some_and(|field| field.keyword.starts_with("msgstr"))
    }
}

/// The bytes of the `charset` that the start of a catalogue declares.
#[must_use]
pub fn declared_charset(start: &str) -> Option<Range<usize>> {
    let from = start.to_ascii_lowercase().find("charset=")? + "charset=".len();
    Some(from..from + start[from..].find(['\\', '"'])?)
}

/// Whether the first line of `start` that is not a comment begins an entry.
#[must_use]
pub fn begins_a_catalogue(start: &str) -> bool {
    let mut lines = start.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    let first = lines.find(|line| !line.starts_with('#') && !line.starts_with("domain \""));
    let first = first.unwrap_or_default();
    let rest = first.strip_prefix("msgid").or(first.strip_prefix("msgctxt")).map(str::trim_start);
    let text = rest.and_then(|rest| if rest.is_empty() { lines.next() } else { Some(rest) });
    text.is_some_and(|text| text.starts_with('"'))
}

/// Turns lines into entries.
#[derive(Debug)]
pub struct Parser {
    entry: Entry,
    /// The text of the last field so far, or `None` if it has had no string yet.
    text: Option<Unquoted>,
    encoding: TextEncoding,
    limit: usize,
}

impl Parser {
    /// A parser that accepts texts of up to `limit` bytes, whose escapes are bytes of `encoding`.
    #[must_use]
    pub fn new(limit: usize, encoding: TextEncoding) -> Self {
        Self { entry: Entry::default(), text: None, encoding, limit }
    }

    /// Takes the line with this `number`, which starts at `offset` in its file, and gives the entries
    /// that it shows to be complete.
    ///
    /// # Errors
    /// What is wrong with the line.
    pub fn feed(&mut self, line: &str, number: usize, offset: usize) -> Result<Vec<Entry>, String> {
        let (mut entries, mut rest) = (Vec::new(), line.trim_start());
        while !rest.is_empty() {
            let at = offset + line.len() - rest.len();
            if rest.starts_with('"') {
                rest = self.add_string(rest, at)?.trim_start();
                if !rest.is_empty() && !rest.starts_with(['"', '#']) && !rest.starts_with("msg") {
                    return Err(MISQUOTED.to_owned());
                }
                continue;
            }
            let length = rest.find(|letter: char| letter == '"' || letter.is_whitespace());
            let (keyword, after) = rest.split_at(length.unwrap_or(rest.len()));
            let is_comment = rest.starts_with('#');
            if !keyword.starts_with("msgstr") && self.entry.is_translated() {
                entries.push(self.take_entry()?);
            }
            if is_comment {
                self.add_comment(rest, at);
                break;
            } else if keyword == "domain" && self.entry.fields.is_empty() {
                break;
            }
            self.add_keyword(keyword, number, at)?;
            rest = after.trim_start();
        }
        Ok(entries)
    }

    /// The last entry.
    ///
    /// # Errors
    /// If it is not complete.
    pub fn finish(mut self) -> Result<Option<Entry>, String> {
        match self.entry.fields.is_empty() {
            true => Ok(None),
            false if self.entry.is_translated() && self.text.is_some() => {
                self.take_entry().map(Some)
            }
            false => Err("the last entry has no msgstr, so the file may be truncated".to_owned()),
        }
    }

    fn add_comment(&mut self, comment: &str, at: usize) {
        if let Some(flags) = comment.strip_prefix("#,") {
            self.entry.is_fuzzy |= flags.split(',').any(|flag| flag.trim() == "fuzzy");
            self.entry.flags = Some(at + "#,".len());
        } else if comment.starts_with("#|") {
            self.entry.start.get_or_insert(at);
        } else if comment.starts_with("#~") && self.entry.fields.is_empty() {
            // Flags before an obsolete entry, which is all comments, are that entry's.
            self.entry = Entry::default();
        }
    }

    fn add_keyword(&mut self, keyword: &str, line: usize, at: usize) -> Result<(), String> {
        let form = keyword.strip_prefix("msgstr[").and_then(|rest| rest.strip_suffix(']'));
        let is_known = ["msgctxt", "msgid", "msgid_plural", "msgstr"].contains(&keyword)
            || form.is_some_and(|form| form.parse::<u8>().is_ok());
        if !is_known || self.entry.get(keyword).is_some() || self.entry.fields.len() >= MOST_FIELDS
        {
            return Err(EXPECTED.to_owned());
        } else if keyword.starts_with("msgstr") && self.entry.get("msgid").is_none() {
            return Err("the entry has no msgid".to_owned());
        } else if self.entry.fields.is_empty() {
            self.entry.line = line;
        }
        self.end_field()?;
        self.entry.start.get_or_insert(at);
        self.entry.fields.push(Field {
            keyword: keyword.to_owned(),
            text: String::new(),
            bytes: at..at,
        });
        Ok(())
    }

    /// Gives what follows the string.
    fn add_string<'a>(&mut self, quoted: &'a str, at: usize) -> Result<&'a str, String> {
        let field = self.entry.fields.last_mut().ok_or(EXPECTED)?;
        let text = self.text.get_or_insert_default();
        let length = text.push(quoted, self.encoding).ok_or(MISQUOTED)?;
        if text.len() > self.limit {
            return Err("the text is longer than a line may be\n  \
                 Raise `ReadSettings::max_line_bytes` to accept it."
                .to_owned());
        }
        field.bytes.end = at + length;
        Ok(&quoted[length..])
    }

    fn end_field(&mut self) -> Result<(), String> {
        let Some(field) = self.entry.fields.last_mut() else { return Ok(()) };
        field.text = self.text.take().ok_or(EXPECTED)?.finish(self.encoding);
        Ok(())
    }

    fn take_entry(&mut self) -> Result<Entry, String> {
        self.end_field().map(|()| std::mem::take(&mut self.entry))
    }
}
