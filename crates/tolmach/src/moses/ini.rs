//! The syntax of a moses.ini: sections of lines, and comments.

use tolmach_core::{is_blank, split_blanks};
use tolmach_io::{Error, LineReader};

use super::SPELLING;

/// Far more than any has, so that a corpus given by mistake is not read whole.
const MOST_LINES: usize = 1_000_000;

#[derive(Clone)]
pub(super) struct Line {
    pub(super) number: usize,
    pub(super) text: String,
}

pub(super) struct Section {
    pub(super) heading: Line,
    pub(super) lines: Vec<Line>,
}

pub(super) struct Ini {
    reader: LineReader,
    pub(super) sections: Vec<Section>,
    /// How an exported word is written, and the word.
    pub(super) spellings: Vec<(String, String)>,
}

impl Ini {
    pub(super) fn read(mut reader: LineReader) -> Result<Self, Error> {
        let (mut sections, mut spellings) = (Vec::<Section>::new(), Vec::new());
        while reader.next_line()?.is_some() {
            let (number, whole) = (reader.line_number(), reader.line());
            if let Some(mut words) =
                whole.strip_prefix(SPELLING).map(|words| split_blanks(words).map(String::from))
            {
                spellings.extend(words.next().zip(words.next()));
            }
            let text = whole.split('#').next().unwrap_or_default().trim_matches(is_blank);
            let heading = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            let line = Line { number, text: heading.unwrap_or(text).to_owned() };
            match sections.last_mut() {
                _ if number > MOST_LINES => {
                    return Err(reader.error("this is too long for a moses.ini"));
                }
                _ if text.is_empty() => {}
                _ if heading.is_some() => {
                    sections.push(Section { heading: line, lines: Vec::new() })
                }
                Some(section) => section.lines.push(line),
                None => {
                    return Err(
                        reader.error("expected a section of a moses.ini, such as [feature]")
                    );
                }
            }
        }
        Ok(Self { reader, sections, spellings })
    }

    /// The lines of every section that has this name.
    pub(super) fn lines(&self, name: &str) -> impl Iterator<Item = &Line> {
        let named = self.sections.iter().filter(move |section| section.heading.text == name);
        named.flat_map(|section| &section.lines)
    }

    pub(super) fn error(&self, line: &Line, problem: impl std::fmt::Display) -> Error {
        self.reader.error_at(line.number, problem)
    }

    /// An error about something that the file lacks.
    pub(super) fn lacks(&self, what: &str) -> Error {
        self.reader.error(format!("the file ends without {what}"))
    }
}
