//! Adding a request's suggestions to the rules that match it.

use tolmach_core::{Coverage, PhrasePair, Request, Span, Suggestion, SuggestionMode};

use crate::phrases::matches::Matches;
use crate::phrases::model::LogLinearModel;
use crate::phrases::rules::{Rule, Rules};

pub(super) fn add(matches: &mut Matches, model: &LogLinearModel, request: &Request<'_>) {
    let (suggestions, vocabulary) = (usable(matches, request), model.table.target_vocabulary());
    for alike in suggestions.chunk_by(|a, b| a.source == b.source) {
        let span = alike[0].source;
        let has_first = |rule: &&Rule| {
            let (words, first) =
                (Vec::from_iter(rule.pair.target_tokens(vocabulary)), &alike[0].target);
            words.windows(first.len().max(1)).any(|own| own == first)
        };
        let mut rivals = Vec::new();
        matches.rules.retain_mut(|(own, rules)| {
            match request.hints.suggestion_mode {
                _ if !overlap(*own, span) => {}
                SuggestionMode::Inclusive => {}
                SuggestionMode::Constraint
                    if own.start() <= span.start() && span.end() <= own.end() =>
                {
                    *rules = rules.iter().filter(has_first).cloned().collect::<Rules>();
                }
                _ => return false,
            }
            rivals.extend(rules.iter().filter(|_| *own == span).map(|rule| rule.pair.clone()));
            *own != span && !rules.is_empty()
        });
        let known = match span.len() <= model.table.max_source_length() {
            true => model.table.translations(&matches.source[span.range()]),
            false => Vec::new(),
        };
        let pair = |own: &&Suggestion| {
            let pair = PhrasePair::from_tokens(&own.target, vocabulary, []);
            let same = known.iter().find(|known| known.target() == pair.target());
            pair.with_scores(&own.scores, same)
        };
        matches.add(model, span, alike.iter().map(pair).chain(rivals).collect());
    }
    matches.rules.sort_by_key(|&(span, _)| span);
}

/// In order of span. Where a suggestion shuts out the model's own, the spans must lie apart, or
/// some word might have no translation; so of two that overlap, the first or the longer is kept.
fn usable<'a>(matches: &Matches, request: &Request<'a>) -> Vec<&'a Suggestion> {
    let fits = |Suggestion { source, .. }: &&Suggestion| {
        (1..=Coverage::WINDOW).contains(&source.len())
            && source.end() <= request.tokens.len()
            && !source.range().any(|position| matches.is_forced(position))
    };
    let mut usable = Vec::from_iter(request.hints.suggestions.iter().filter(fits));
    usable.sort_by_key(|own| (own.source.start(), std::cmp::Reverse(own.source.end())));
    if request.hints.suggestion_mode != SuggestionMode::Inclusive {
        usable.dedup_by(|later, earlier| {
            later.source != earlier.source && overlap(later.source, earlier.source)
        });
    }
    usable
}

fn overlap(first: Span, second: Span) -> bool {
    first.start() < second.end() && second.start() < first.end()
}
