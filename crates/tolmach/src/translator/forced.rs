//! The spans of a sentence whose translation a query forces: text to keep, and glossary terms.

use std::ops::Range;

use tolmach_core::{Forced, Span, Token, Translation, composed};
use tolmach_corpus::Tokenization;

use super::query::Query;
use crate::Error;
use crate::text::{Kept, Surface, is_markup};

#[derive(Default)]
pub(super) struct ForcedSpans {
    /// In source order.
    pub(super) spans: Vec<Forced>,
    /// Each span's translation as it was written. Text that is copied from the source also has the
    /// characters on each side of it.
    written: Vec<(String, Option<[Option<char>; 2]>)>,
}

impl ForcedSpans {
    /// `sentence` is the query's in composed form, and has these `tokens`.
    pub(super) fn find(
        query: &Query<'_>,
        sentence: &str,
        tokens: &[Token<'_>],
        surface: &Surface,
    ) -> Result<Self, Error> {
        let mut kept = kept_spans(query, sentence, tokens)?.into_iter().peekable();
        let terms = query.glossary.map(|glossary| glossary.matcher(sentence));
        let (mut forced, mut start) = (Self::default(), 0);
        while start < tokens.len() {
            let free = &tokens[start..kept.peek().map_or(tokens.len(), |span| span.start())];
            let to_keep = kept.next_if(|_| free.is_empty()).map(|span| (span.len(), None));
            let Some((length, translation)) = to_keep.or_else(|| terms.as_ref()?.first_term(free))
            else {
                start += 1;
                continue;
            };
            let source = Span::new(start, start + length);
            let bytes = tokens[start].start..tokens[source.end() - 1].end;
            let neighbours =
                [sentence[..bytes.start].chars().last(), sentence[bytes.end..].chars().next()];
            let own = if surface.tokenization() == Tokenization::Blanks {
                &Vec::from_iter(tokens[source.range()].iter().map(|token| token.text)).join(" ")
            } else {
                &sentence[bytes]
            };
            let text = translation.unwrap_or(own);
            let target = surface.target_tokens(text).into_iter().map(String::from).collect();
            forced.spans.push(Forced { source, target });
            forced.written.push((text.to_owned(), translation.is_none().then_some(neighbours)));
            start = source.end();
        }
        Ok(forced)
    }

    /// `tokens`, with those of kept markup empty, so that casing skips them.
    pub(super) fn without_markup<'a>(&self, tokens: &[&'a str]) -> Vec<&'a str> {
        let mut tokens = tokens.to_vec();
        for (forced, (text, kept)) in self.spans.iter().zip(&self.written) {
            if kept.is_some() && is_markup(text) {
                tokens[forced.source.range()].fill("");
            }
        }
        tokens
    }

    /// The words of `translation`, and which of them are copied from the source. Each forced span
    /// after the first `typed` words becomes one word, so that it keeps its own spacing.
    pub(super) fn as_written(
        &self,
        translation: &Translation,
        typed: usize,
    ) -> (Vec<String>, Vec<Kept>) {
        let (mut words, mut kept) = (Vec::new(), Vec::new());
        let mut done = 0;
        for segment in translation.segments.iter().filter(|segment| segment.target.start() >= typed)
        {
            let found = self
                .spans
                .binary_search_by_key(&segment.source.start(), |forced| forced.source.start());
            let Some(index) = found.ok().filter(|_| !segment.target.is_empty()) else { continue };
            let (text, neighbours) = &self.written[index];
            words.extend_from_slice(&translation.tokens[done..segment.target.start()]);
            kept.extend(neighbours.map(|neighbours| Kept { at: words.len(), neighbours }));
            words.push(text.clone());
            done = segment.target.end();
        }
        words.extend_from_slice(&translation.tokens[done..]);
        (words, kept)
    }
}

/// The tokens that the query's byte ranges touch, in order. Spans with no blank between are merged.
fn kept_spans(query: &Query<'_>, sentence: &str, tokens: &[Token<'_>]) -> Result<Vec<Span>, Error> {
    let mut spans = Vec::new();
    for bytes in &query.kept {
        query
            .sentence
            .get(bytes.clone())
            .ok_or_else(|| Error::BadRange { bytes: bytes.clone() })?;
        let Range { start, end } = if sentence.len() == query.sentence.len() {
            bytes.clone()
        } else {
            composed(&query.sentence[..bytes.start]).len()
                ..composed(&query.sentence[..bytes.end]).len()
        };
        let span = Span::new(
            tokens.partition_point(|token| token.end <= start),
            tokens.partition_point(|token| token.start < end),
        );
        spans.extend((start < end && !span.is_empty()).then_some(span));
    }
    spans.sort_unstable();
    spans.dedup_by(|later, earlier| {
        let overlaps = tokens[later.start()].start <= tokens[earlier.end() - 1].end;
        if overlaps {
            *earlier = Span::new(earlier.start(), earlier.end().max(later.end()));
        }
        overlaps
    });
    Ok(spans)
}
