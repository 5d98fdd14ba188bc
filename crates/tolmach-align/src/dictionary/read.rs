//! Reading a user's bilingual word list.

use std::borrow::Cow;

use tolmach_core::{Bitext, split_blanks};
use tolmach_io::{LineReader, unescape_formula, unquoted};

use crate::Error;

/// More words than this on both sides together are a sentence, not an entry.
const MAX_ENTRY_WORDS: usize = 32;

/// Reads a user's dictionary, for [`AlignerTrainer::with_dictionary`](crate::AlignerTrainer::with_dictionary).
///
/// Each line has a word or phrase and its translation, separated by a tab or by `|||`, or else just
/// two words. Further fields are ignored, so rows of [`DictionaryEntry`](crate::DictionaryEntry)
/// can be read back.
///
/// # Errors
/// If reading fails, or a line is not a word or short phrase with its translation.
pub fn read_dictionary(mut reader: LineReader) -> Result<Bitext, Error> {
    let mut entries = Bitext::default();
    while reader.next_line()?.is_some() {
        let line = reader.line();
        let fields: Vec<&str> =
            match ["\t", "|||"].into_iter().find(|separator| line.contains(separator)) {
                Some(separator) => line.split(separator).take(2).collect(),
                None => split_blanks(line).collect(),
            };
        let fields: Vec<Cow<str>> = fields.into_iter().map(unquoted).collect();
        let words = fields.iter().map(|field| split_blanks(field).map(unescape_formula).collect());
        match &words.collect::<Vec<Vec<&str>>>()[..] {
            sides if sides.iter().all(Vec::is_empty) => {}
            [source, target]
                if !source.is_empty()
                    && !target.is_empty()
                    && source.len() + target.len() <= MAX_ENTRY_WORDS =>
            {
                entries.push(source, target)
            }
            _ => {
                return Err(reader
                    .error("expected a word or short phrase, a tab, and its translation")
                    .into());
            }
        }
    }
    Ok(entries)
}
