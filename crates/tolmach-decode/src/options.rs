//! All the ways to translate each span of one sentence.

use std::ops::Range;
use std::sync::Arc;

use tolmach_core::{Coverage, PhrasePair, Span, TranslationOption, WordId};

use crate::features::Isolated;
use crate::model::Model;
use crate::rules::{Rule, RuleCache, Rules};

/// The rules that match a sentence, which own the phrase pairs that its [`Options`] borrow.
pub(crate) struct Matches {
    pub(crate) source: Vec<WordId>,
    rules: Vec<(Span, Rules)>,
}

impl Matches {
    pub(crate) fn find(model: &Model, cache: &RuleCache, tokens: &[&str]) -> Self {
        let table = &model.table;
        let source: Vec<WordId> =
            tokens.iter().map(|token| table.source_vocabulary().id_or_unknown(token)).collect();
        let longest = table.max_source_length().clamp(1, Coverage::WINDOW);
        let mut rules = Vec::new();
        for (start, token) in tokens.iter().enumerate() {
            for span in (start + 1..=source.len()).take(longest).map(|end| Span::new(start, end)) {
                // With a one-word option everywhere, every sentence has a translation.
                let copy = || {
                    let pair = PhrasePair::copy_of(token, table.target_vocabulary());
                    Arc::from([Rule { score: model.isolated(&source[span.range()], &pair), pair }])
                };
                let found = cache
                    .get(model, &source[span.range()])
                    .or_else(|| (span.len() == 1).then(copy));
                rules.extend(found.map(|found| (span, found)));
            }
        }
        Self { source, rules }
    }
}

/// A sentence's options, numbered so that each span's are together and best first.
pub(crate) struct Options<'a> {
    pub(crate) all: Vec<TranslationOption<'a>>,
    pub(crate) scores: Vec<Isolated>,
    pub(crate) sentence_length: usize,
    /// The length of the longest span that has an option.
    pub(crate) longest: usize,
    by_span: Vec<Range<usize>>,
}

impl<'a> Options<'a> {
    pub(crate) fn new(matches: &'a Matches) -> Self {
        let sentence_length = matches.source.len();
        let longest = matches.rules.iter().map(|(span, _)| span.len()).max().unwrap_or(1);
        let (mut all, mut scores) = (Vec::new(), Vec::new());
        let mut by_span = vec![0..0; sentence_length * longest];
        for (span, rules) in &matches.rules {
            by_span[span.start() * longest + span.len() - 1] = all.len()..all.len() + rules.len();
            all.extend(rules.iter().map(|rule| TranslationOption::new(*span, &rule.pair)));
            scores.extend(rules.iter().map(|rule| rule.score));
        }
        Self { all, scores, sentence_length, longest, by_span }
    }

    /// The numbers of the options for `span`, which has from 1 to `longest` words.
    #[inline]
    pub(crate) fn of(&self, span: Span) -> Range<usize> {
        self.by_span.get(span.start() * self.longest + span.len() - 1).cloned().unwrap_or(0..0)
    }
}
