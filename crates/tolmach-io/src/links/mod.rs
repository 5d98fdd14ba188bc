//! Files of word links, in the three formats that the field uses.

mod a3;
mod checked;
mod wpt;

use std::vec;

use tolmach_core::{GoldAlignment, split_blanks};

use crate::{Error, LineReader};
pub use checked::{read_a3, read_alignments};

/// A format for word links.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinkFormat {
    /// A line for each pair, of `source-target` (sure) and `source?target` (possible), from 0.
    #[default]
    Lines,
    /// GIZA++'s three lines for each pair. The source is the line with the braces.
    A3,
    /// The 2003 workshop's line for each link: pair, source and target from 1, and `S` or `P`.
    Wpt,
}

impl LinkFormat {
    /// The text of one pair, line ends included. Pairs are numbered from 1.
    ///
    /// Only A3 uses the sentences, and it has no place for links that are merely possible.
    #[must_use]
    pub fn text(
        self,
        number: usize,
        source: &[&str],
        target: &[&str],
        links: &GoldAlignment,
    ) -> String {
        match self {
            Self::Lines => format!("{links}\n"),
            Self::A3 => a3::text(number, source, target, links.sure()),
            Self::Wpt => wpt::text(number, links),
        }
    }
}

/// What a file says of one sentence pair.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkRecord {
    /// Its links. Those without a mark are sure.
    pub links: GoldAlignment,
    /// Its source and target tokens, if the format has them.
    pub sentences: Option<(Vec<String>, Vec<String>)>,
}

/// The pairs of a file of links, whose format is recognised from its first line. Those of an A3 or
/// WPT file come in the order of their numbers.
pub struct LinkReader {
    reader: LineReader,
    format: LinkFormat,
    /// Whether the reader's current line is yet to be used.
    is_line_waiting: bool,
    /// A WPT file, which may list its links in any order.
    read_ahead: vec::IntoIter<GoldAlignment>,
    sorter: a3::Sorter,
    /// Where the pair last given ends.
    last_line: usize,
}

impl LinkReader {
    /// Begins to read links.
    ///
    /// # Errors
    /// If the first line cannot be read. A WPT file is read whole here, so any malformed line in it
    /// is an error too.
    pub fn new(mut reader: LineReader) -> Result<Self, Error> {
        let first = reader.next_line()?;
        let is_line_waiting = first.is_some();
        let is_number = |field: &str| field.bytes().all(|byte| byte.is_ascii_digit());
        let format = match first {
            Some(line) if line.starts_with(a3::HEADING) => LinkFormat::A3,
            Some(line) if split_blanks(line).take_while(|field| is_number(field)).count() >= 3 => {
                LinkFormat::Wpt
            }
            _ => LinkFormat::Lines,
        };
        let read_ahead =
            if format == LinkFormat::Wpt { wpt::read(&mut reader)? } else { Vec::new() };
        let (read_ahead, sorter) = (read_ahead.into_iter(), a3::Sorter::default());
        Ok(Self { reader, format, is_line_waiting, read_ahead, sorter, last_line: 0 })
    }

    /// The file's format.
    #[must_use]
    pub fn format(&self) -> LinkFormat {
        self.format
    }

    fn next_record(&mut self) -> Result<Option<LinkRecord>, Error> {
        let without_sentences = |links| LinkRecord { links, sentences: None };
        if self.format == LinkFormat::Wpt {
            return Ok(self.read_ahead.next().map(without_sentences));
        }
        let mut advance = |reader: &mut LineReader| {
            Ok(std::mem::take(&mut self.is_line_waiting) || reader.next_line()?.is_some())
        };
        if self.format == LinkFormat::A3 {
            let (record, line) = self.sorter.next(&mut self.reader, advance)?.unzip();
            self.last_line = line.unwrap_or_default();
            return Ok(record);
        } else if !advance(&mut self.reader)? {
            return Ok(None);
        }
        self.last_line = self.reader.line_number();
        let links = self.reader.line().parse().map_err(|problem| self.reader.error(problem))?;
        Ok(Some(without_sentences(links)))
    }
}

impl Iterator for LinkReader {
    type Item = Result<LinkRecord, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_record().transpose()
    }
}
