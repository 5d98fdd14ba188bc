//! The rules that match a sentence: the table's, the forced ones, and those for unknown words.

use tolmach_core::{Coverage, Forced, Link, PhrasePair, Request, Span, WordId};

use super::model::LogLinearModel;
use super::rules::Rules;

/// Owns the phrase pairs that a sentence's options borrow.
pub(crate) struct Matches {
    pub(crate) source: Vec<WordId>,
    /// By span. Each position lies in a forced span or has a one-word rule, so every sentence has
    /// a translation.
    pub(crate) rules: Vec<(Span, Rules)>,
    /// The spans whose rules are for this sentence alone, in order.
    pub(crate) revised: Vec<Span>,
    is_forced: Vec<bool>,
}

impl Matches {
    /// The forced spans of `request` must lie apart.
    pub(crate) fn find(model: &LogLinearModel, request: &Request<'_>) -> Self {
        let (vocabulary, tokens) = (model.table.source_vocabulary(), request.tokens);
        let source = tokens.iter().map(|token| vocabulary.id_or_unknown(token)).collect();
        let mut matches = Self {
            source,
            rules: Vec::new(),
            revised: Vec::new(),
            is_forced: vec![false; tokens.len()],
        };
        request.forced.iter().for_each(|forced| matches.force(model, tokens, forced));
        let mut revised = model.revised_rules(tokens, &matches.source);
        let longest =
            revised.keys().map(|span| span.len()).fold(model.table.max_source_length(), usize::max);
        let longest = longest.clamp(1, Coverage::WINDOW);
        for (start, token) in tokens.iter().enumerate() {
            for span in (start + 1..=tokens.len()).take(longest).map(|end| Span::new(start, end)) {
                if matches.is_forced[span.end() - 1] {
                    break;
                }
                let mut rules = revised.remove(&span);
                matches.revised.extend(rules.is_some().then_some(span));
                rules = rules.or_else(|| model.table_rules(&matches.source[span.range()]));
                let allows = |pair: &PhrasePair| {
                    request.hints.pair_filter.is_none_or(|filter| {
                        let target = pair.target_tokens(model.table.target_vocabulary());
                        filter(&tokens[span.range()], &Vec::from_iter(target))
                    })
                };
                if request.hints.pair_filter.is_some() {
                    let allowed = |all: Rules| {
                        all.iter().filter(|rule| allows(&rule.pair)).cloned().collect()
                    };
                    rules = rules.map(allowed).filter(|rules: &Rules| !rules.is_empty());
                }
                match rules {
                    Some(rules) => matches.rules.push((span, rules)),
                    None if span.len() == 1 => {
                        matches.add(model, span, fallbacks(model, token, allows))
                    }
                    None => {}
                }
            }
        }
        matches.rules.sort_by_key(|&(span, _)| span);
        matches
    }

    pub(crate) fn is_forced(&self, position: usize) -> bool {
        self.is_forced[position]
    }

    fn force(
        &mut self,
        model: &LogLinearModel,
        tokens: &[&str],
        Forced { source, target }: &Forced,
    ) {
        self.is_forced[source.range()].fill(true);
        // No step can cover more than the window; the rest of a longer span comes out as nothing.
        let mut target = &target[..];
        for start in source.range().step_by(Coverage::WINDOW) {
            let span = Span::new(start, source.end().min(start + Coverage::WINDOW));
            let is_copy = tokens[source.range()] == *target;
            let all = (0..span.len())
                .flat_map(|from| (0..target.len()).map(move |to| Link::new(from, to)));
            let links = all.filter(|link| !is_copy || link.source() == link.target());
            self.add(
                model,
                span,
                vec![PhrasePair::from_tokens(target, model.table.target_vocabulary(), links)],
            );
            target = &[];
        }
    }

    pub(crate) fn add(&mut self, model: &LogLinearModel, span: Span, pairs: Vec<PhrasePair>) {
        self.rules.push((span, model.best_rules(&self.source[span.range()], pairs, 0)));
    }
}

/// What may take the place of a token that has no translation.
fn fallbacks(
    model: &LogLinearModel,
    token: &str,
    allows: impl Fn(&PhrasePair) -> bool,
) -> Vec<PhrasePair> {
    let pair = if model.settings.unknown_words.drops(token) && allows(&PhrasePair::default()) {
        PhrasePair::default()
    } else {
        PhrasePair::from_tokens(&[token], model.table.target_vocabulary(), [Link::new(0, 0)])
    };
    let guesses = model.table.guesses(token).into_iter().filter(allows);
    [pair].into_iter().chain(guesses).map(PhrasePair::into_fallback).collect()
}
