//! One language's sentences, before they are tokenised.

use rayon::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, de};
use tolmach_core::{Text, Tokenizer, composed, packed};
use tolmach_io::LineReader;

use crate::Error;

/// Lines that one thread tokenises at a time. Ids are in order of first occurrence, so they do not
/// depend on this.
const CHUNK: usize = 8192;

/// Lines of text in composed form (NFC), in one allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Lines {
    text: String,
    #[serde(with = "packed")]
    ends: Vec<usize>,
}

impl<'de> Deserialize<'de> for Lines {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Unchecked {
            text: String,
            #[serde(with = "packed")]
            ends: Vec<usize>,
        }
        let Unchecked { text, ends } = Unchecked::deserialize(deserializer)?;
        let is_valid = ends.is_sorted() && ends.iter().all(|&end| text.is_char_boundary(end));
        is_valid.then_some(Self { text, ends }).ok_or_else(|| de::Error::custom("malformed lines"))
    }
}

impl Lines {
    /// All that is left of `reader`.
    ///
    /// # Errors
    /// If reading fails, or a line is too long or not valid in the encoding.
    pub fn read(mut reader: LineReader) -> Result<Self, Error> {
        let mut lines = Self::default();
        lines.read_from(&mut reader)?;
        Ok(lines)
    }

    pub(crate) fn read_from(&mut self, reader: &mut LineReader) -> Result<(), tolmach_io::Error> {
        while let Some(line) = reader.next_line()? {
            self.push_composed(line);
        }
        Ok(())
    }

    /// Adds a line.
    pub fn push(&mut self, line: &str) {
        self.push_composed(&composed(line));
    }

    pub(crate) fn push_composed(&mut self, line: &str) {
        self.text.push_str(line);
        self.ends.push(self.text.len());
    }

    /// The number of lines.
    #[must_use]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The number of bytes in all the lines.
    #[must_use]
    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    /// Whether there are no lines.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// A line, counted from 0.
    #[must_use]
    pub fn get(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)?;
        Some(&self.text[index.checked_sub(1).map_or(0, |previous| self.ends[previous])..end])
    }

    /// All lines, in order.
    #[must_use]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.get(index).unwrap_or_default())
    }

    /// Each line as a sentence of word ids, tokenised in parallel.
    pub fn tokenize(&self, tokenizer: &dyn Tokenizer) -> Text {
        self.to_text(|line, text| {
            text.push(tokenizer.tokenize(line).iter().map(|token| token.text))
        })
    }

    /// The text that results when `push` adds each line to it. Lines are worked on in parallel.
    pub fn to_text(&self, push: impl Fn(&str, &mut Text) + Sync) -> Text {
        let tokenize_from = |start: usize| {
            let mut chunk = Text::default();
            for line in (start..start + CHUNK).map_while(|index| self.get(index)) {
                push(line, &mut chunk);
            }
            chunk
        };
        let chunks: Vec<Text> =
            (0..self.len()).into_par_iter().step_by(CHUNK).map(tokenize_from).collect();
        let mut text = Text::default();
        chunks.into_iter().for_each(|chunk| text.append(&chunk));
        text
    }
}

impl<Line: AsRef<str>> FromIterator<Line> for Lines {
    fn from_iter<Source: IntoIterator<Item = Line>>(source: Source) -> Self {
        let mut lines = Self::default();
        source.into_iter().for_each(|line| lines.push(line.as_ref()));
        lines
    }
}
