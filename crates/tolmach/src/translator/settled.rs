//! The spans of a sentence whose translation a query settles: those to keep, and glossary terms.

use std::ops::Range;

use tolmach_core::{Forced, Span, Token, Tokenizer, Translation, composed};
use tolmach_corpus::Tokenization;

use crate::kept::{Kept, is_markup};
use crate::{Error, Query};

#[derive(Default)]
pub(super) struct Settled {
    /// In source order.
    pub(super) forced: Vec<Forced>,
    /// Each one's translation as it was written; and if that is the source's own text, the
    /// characters on each side of it.
    written: Vec<(String, Option<[Option<char>; 2]>)>,
}

impl Settled {
    /// `sentence` is the query's in composed form, and has these `tokens`.
    pub(super) fn find(
        query: &Query<'_>,
        sentence: &str,
        tokens: &[Token<'_>],
        tokenization: Tokenization,
    ) -> Result<Self, Error> {
        let kept = kept_spans(query, sentence, tokens)?;
        let texts: Vec<&str> = tokens.iter().map(|token| token.text).collect();
        let (mut settled, mut kept, mut start) = (Self::default(), kept.into_iter().peekable(), 0);
        while start < tokens.len() {
            let free = &texts[start..kept.peek().map_or(tokens.len(), |span| span.start())];
            let term = || query.glossary?.first_term(free);
            let Some((span, translation)) =
                kept.next_if(|_| free.is_empty()).map(|span| (span, None)).or_else(term)
            else {
                start += 1;
                continue;
            };
            let source = Span::new(start, start + span.len());
            let bytes = tokens[start].start..tokens[source.end() - 1].end;
            let neighbours =
                [sentence[..bytes.start].chars().last(), sentence[bytes.end..].chars().next()];
            let own = if tokenization == Tokenization::Blanks {
                &texts[source.range()].join(" ")
            } else {
                &sentence[bytes]
            };
            let text = translation.unwrap_or(own);
            let target =
                tokenization.tokenize(text).iter().map(|token| token.text.to_owned()).collect();
            settled.forced.push(Forced { source, target });
            settled.written.push((text.to_owned(), translation.is_none().then_some(neighbours)));
            start = source.end();
        }
        Ok(settled)
    }

    /// `tokens`, with those of kept markup blank, so that casing passes over them.
    pub(super) fn without_markup<'a>(&self, tokens: &[&'a str]) -> Vec<&'a str> {
        let mut tokens = tokens.to_vec();
        for (forced, (text, kept)) in self.forced.iter().zip(&self.written) {
            if kept.is_some() && is_markup(text) {
                tokens[forced.source.range()].fill("");
            }
        }
        tokens
    }

    /// The words of `translation`, with each settled span after the first `typed` as one word that
    /// has its own spacing; and which of those words are the source's own text.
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
                .forced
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

/// The tokens that the query's byte ranges touch, in order. Those with no blank between are one.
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
