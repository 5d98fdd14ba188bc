//! All the ways to translate each span of one sentence.

use std::ops::Range;

use tolmach_core::{
    Coverage, Request, Segment, Span, Step, Translation, TranslationOption, WordId,
};

use super::matches::Matches;
use super::model::{LogLinearModel, Scorers};
use super::rules::Rule;
use crate::features::Isolated;

/// A sentence's options, numbered so that each span's are together and best first.
pub(crate) struct Options<'a> {
    pub(crate) source: &'a [WordId],
    pub(crate) all: Vec<TranslationOption<'a>>,
    pub(crate) scores: Vec<Isolated>,
    /// The length of the longest span that has an option.
    pub(crate) longest: usize,
    by_span: Vec<Range<usize>>,
}

impl<'a> Options<'a> {
    pub(crate) fn new(matches: &'a Matches) -> Self {
        let longest = matches.rules.iter().map(|(span, _)| span.len()).max().unwrap_or(1);
        let count = matches.rules.iter().map(|(_, rules)| rules.len()).sum();
        let mut options = Self {
            source: &matches.source,
            all: Vec::with_capacity(count),
            scores: Vec::with_capacity(count),
            longest,
            by_span: vec![0..0; matches.source.len() * longest],
        };
        for (span, rules) in &matches.rules {
            let first = options.all.len();
            options.by_span[span.start() * longest + span.len() - 1] = first..first + rules.len();
            rules.iter().for_each(|rule| options.push(*span, rule));
        }
        options
    }

    /// Adds what the features estimate from the whole sentence, and ranks each span's options again.
    pub(crate) fn estimate_in_sentence(&mut self, model: &LogLinearModel, request: &Request<'_>) {
        model.add_in_sentence(request, &self.all, &mut self.scores);
        for span in &self.by_span {
            let (options, scores) = (&mut self.all[span.clone()], &mut self.scores[span.clone()]);
            if !scores.is_sorted_by(|a, b| a.total() >= b.total()) {
                let mut ranked =
                    Vec::from_iter(options.iter().copied().zip(scores.iter().copied()));
                ranked.sort_by(|a, b| b.1.total().total_cmp(&a.1.total()));
                for (index, ranked) in ranked.into_iter().enumerate() {
                    (options[index], scores[index]) = ranked;
                }
            }
        }
    }

    /// Adds an option under the next number. [`of`](Self::of) does not list it.
    pub(crate) fn push(&mut self, span: Span, rule: &'a Rule) {
        self.all.push(TranslationOption::new(span, &rule.pair));
        self.scores.push(rule.score);
    }

    /// The numbers of the options for `span`, which is not empty.
    #[inline]
    pub(crate) fn of(&self, span: Span) -> Range<usize> {
        let listed = self.by_span.get(span.start() * self.longest + span.len() - 1);
        listed.filter(|_| span.len() <= self.longest).cloned().unwrap_or(0..0)
    }

    #[inline]
    pub(crate) fn step(&self, option: usize, coverage: Coverage) -> Step<'a> {
        Step::new(self.all[option], option, coverage)
    }

    pub(crate) fn steps(&self, path: &[u32]) -> Vec<Step<'a>> {
        let mut coverage = Coverage::default();
        let step = |&option: &u32| {
            coverage = coverage.with(self.all[option as usize].span).unwrap_or(coverage);
            self.step(option as usize, coverage)
        };
        path.iter().map(step).collect()
    }

    /// The translation that a path of options makes, with its score computed from the start.
    pub(crate) fn translation(
        &self,
        model: &LogLinearModel,
        path: &[u32],
        scorers: &mut Scorers<'_>,
    ) -> Translation {
        let (steps, vocabulary) = (self.steps(path), model.table.target_vocabulary());
        let (mut translation, mut links) = (Translation::default(), Vec::new());
        for TranslationOption { span, pair, .. } in steps.iter().map(|step| step.option) {
            let start = translation.tokens.len();
            translation.tokens.extend(pair.target_tokens(vocabulary).map(String::from));
            let target = Span::new(start, translation.tokens.len());
            translation.segments.push(Segment { source: span, target });
            links.extend(pair.links().iter().map(|link| link.shifted(span.start(), start)));
        }
        translation.links = links.into_iter().collect();
        translation.features = model.values(self.source, &steps, scorers);
        translation.score = model.weights().dot(&translation.features);
        translation
    }
}
