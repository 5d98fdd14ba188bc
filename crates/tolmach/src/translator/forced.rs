//! The spans of a sentence whose translation a query forces: text to keep, and glossary terms.

use tolmach_core::{Forced, Span, Translation};
use tolmach_corpus::Tokenization;

use super::guidance::Locator;
use super::query::Query;
use crate::Error;
use crate::text::{Draft, Origin, Sentence, Surface, is_markup};

#[derive(Default)]
pub(super) struct ForcedSpans {
    /// In source order.
    pub(super) spans: Vec<Forced>,
    /// Each span's translation as it was written.
    written: Vec<(String, Origin)>,
}

impl ForcedSpans {
    /// Also makes casing pass over the markup that is kept.
    pub(super) fn find(
        query: &Query<'_>,
        sentence: &mut Sentence<'_>,
        surface: &Surface,
    ) -> Result<Self, Error> {
        let (text, tokens) = (sentence.marked.text(), &sentence.tokens.clone());
        let mut kept = kept_spans(query, sentence)?.into_iter().peekable();
        let terms = query.glossary.map(|glossary| glossary.matcher(text));
        let (mut forced, mut start) = (Self::default(), 0);
        while start < tokens.len() && (terms.is_some() || kept.peek().is_some()) {
            let next_break =
                sentence.breaks.get(sentence.breaks.partition_point(|&at| at <= start));
            let free = &tokens[start..kept.peek().map_or(tokens.len(), |span| span.start())];
            let to_keep = kept.next_if(|_| free.is_empty()).map(|span| (span.len(), None));
            let free = &free[..free.len().min(next_break.map_or(usize::MAX, |end| end - start))];
            let Some((length, translation)) = to_keep.or_else(|| terms.as_ref()?.first_term(free))
            else {
                start += 1;
                continue;
            };
            let source = Span::new(start, start + length);
            let bytes = tokens[start].start..tokens[source.end() - 1].end;
            let own = if surface.tokenization() == Tokenization::Blanks {
                &Vec::from_iter(tokens[source.range()].iter().map(|token| token.text)).join(" ")
            } else {
                &text[bytes.clone()]
            };
            if translation.is_none() && is_markup(own) {
                sentence.hide(source.range());
            }
            let written = translation.unwrap_or(own);
            let target = surface.target_tokenizer().tokenize(written).into_iter();
            forced.spans.push(Forced {
                source,
                target: target.map(|token| token.text.to_owned()).collect(),
            });
            forced.written.push((
                written.to_owned(),
                translation.map_or(Origin::Kept(bytes), |_| Origin::Model),
            ));
            start = source.end();
        }
        Ok(forced)
    }

    /// Makes each forced span after the first `typed` words one word, so that it keeps its spacing.
    pub(super) fn merge(
        &self,
        drafts: Vec<Draft>,
        translation: &Translation,
        typed: usize,
    ) -> Vec<Draft> {
        let (mut merged, mut drafts, mut done) = (Vec::new(), drafts.into_iter(), 0);
        for segment in &translation.segments {
            let found = self
                .spans
                .binary_search_by_key(&segment.source.start(), |forced| forced.source.start());
            let is_free = !segment.target.is_empty() && segment.target.start() >= typed.max(done);
            let Some(index) = found.ok().filter(|_| is_free) else { continue };
            merged.extend(drafts.by_ref().take(segment.target.start() - done));
            drafts.by_ref().take(segment.target.len()).for_each(drop);
            let ((text, origin), source) = (self.written[index].clone(), self.spans[index].source);
            merged.push(Draft {
                text,
                origin,
                links: source.range().collect(),
                phrase: Some(source),
            });
            done = segment.target.end();
        }
        merged.extend(drafts);
        merged
    }
}

/// The tokens that the query's byte ranges touch, in order. Spans with no blank between are merged,
/// and none has a break in it.
fn kept_spans(query: &Query<'_>, sentence: &Sentence<'_>) -> Result<Vec<Span>, Error> {
    let (mut spans, tokens) = (Vec::new(), &sentence.tokens);
    if !query.kept.is_empty() {
        let locator = Locator::new(query, sentence);
        for bytes in &query.kept {
            spans.extend(Some(locator.span(bytes)?).filter(|span| !span.is_empty()));
        }
    }
    spans.sort_unstable();
    spans.dedup_by(|later, earlier| {
        let overlaps = tokens[later.start()].start <= tokens[earlier.end() - 1].end;
        if overlaps {
            *earlier = Span::new(earlier.start(), earlier.end().max(later.end()));
        }
        overlaps
    });
    // A placeholder is kept anyway.
    spans.retain(|span| span.len() > 1 || !sentence.is_placeholder(span.start()));
    let parts = |span: Span| {
        let later = &sentence.breaks[sentence.breaks.partition_point(|&at| at <= span.start())..];
        let ends = later.iter().copied().take_while(move |&at| at < span.end()).chain([span.end()]);
        ends.scan(span.start(), |start, end| Some(Span::new(std::mem::replace(start, end), end)))
    };
    Ok(spans.into_iter().flat_map(parts).collect())
}
