//! A query's suggestions, zones and walls, by the tokens of its sentence.

use std::ops::Range;

use tolmach_core::{PhraseTable, Span, Suggestion, composed, floored_ln};
use tolmach_phrase::Table;

use super::query::Query;
use crate::Error;
use crate::text::{Sentence, Surface};

const PUNCTUATION: [&str; 7] = [",", ".", "!", "?", ":", ";", "\""];

/// Finds the tokens that bytes of a query's sentence touch.
pub(super) struct Locator<'a> {
    written: &'a str,
    is_composed: bool,
    sentence: &'a Sentence<'a>,
}

impl<'a> Locator<'a> {
    pub(super) fn new(query: &Query<'a>, sentence: &'a Sentence<'a>) -> Self {
        let written = query.sentence;
        Self { written, is_composed: composed(written).len() == written.len(), sentence }
    }

    /// For no bytes, it is empty and lies before the first token that ends after them.
    pub(super) fn span(&self, bytes: &Range<usize>) -> Result<Span, Error> {
        self.written.get(bytes.clone()).ok_or_else(|| Error::BadRange { bytes: bytes.clone() })?;
        let [start, end] = [bytes.start, bytes.end].map(|at| {
            let at = if self.is_composed { at } else { composed(&self.written[..at]).len() };
            self.sentence.marked.offset_of(at)
        });
        let first = self.sentence.tokens.partition_point(|token| token.end <= start);
        let last = self.sentence.tokens.partition_point(|token| token.start < end);
        Ok(Span::new(first, if start < end { last.max(first) } else { first }))
    }
}

#[derive(Default)]
pub(super) struct TokenGuidance {
    pub(super) suggestions: Vec<Suggestion>,
    pub(super) zones: Vec<Span>,
    pub(super) walls: Vec<usize>,
}

impl TokenGuidance {
    pub(super) fn find(
        query: &Query<'_>,
        sentence: &Sentence<'_>,
        surface: &Surface,
        table: &dyn PhraseTable,
    ) -> Result<Self, Error> {
        let (given, mut found) = (&query.guidance, Self::default());
        if given.is_empty() {
            return Ok(found);
        }
        let (locator, columns) = (Locator::new(query, sentence), table.columns(Table::TRANSLATION));
        for (bytes, translation, probability) in &given.suggestions {
            if !(0.0..=f32::MAX).contains(probability) {
                return Err(Error::Settings(format!("{probability} is not a probability")));
            }
            let translation = composed(translation);
            let tokens = surface.target_tokenizer().tokenize(&translation);
            let target = tokens.iter().map(|token| token.text.to_owned()).collect();
            let mut suggestion = Suggestion::new(locator.span(bytes)?, target);
            // As in Moses, the columns share the logarithm.
            let columns = columns.clone().unwrap_or_default();
            suggestion.scores.resize(columns.start, 0.0);
            suggestion.scores.resize(columns.end, floored_ln(*probability) / columns.len() as f32);
            found.suggestions.push(suggestion);
        }
        for bytes in &given.zones {
            found.zones.push(locator.span(bytes)?);
        }
        for &byte in &given.walls {
            found.walls.push(locator.span(&(byte..byte))?.start());
        }
        let is_mark = |at: &usize| {
            given.walls_at_punctuation && PUNCTUATION.contains(&sentence.tokens[*at].text)
        };
        // Moses leaves the first word free to move.
        let beside_marks = (1..sentence.tokens.len()).filter(is_mark).flat_map(|at| [at, at + 1]);
        found.walls.extend(beside_marks.filter(|&wall| wall > 1));
        found.walls.sort_unstable();
        found.walls.dedup();
        Ok(found)
    }
}
