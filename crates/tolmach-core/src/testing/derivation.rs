//! A strategy for the paths that a decoder might take through a sentence.

use std::fmt;

use proptest::prelude::*;
use proptest::sample::Index;

use super::corpora::{borrowed, sentence};
use crate::{
    Coverage, Link, PhrasePair, PhraseTable, Request, SearchFeature, SearchScorer, Span, Step,
    Text, TranslationOption, WordId,
};

/// A sentence, cut into spans that are each translated once, in some order.
#[derive(Clone)]
pub struct Derivation {
    tokens: Vec<String>,
    /// With each pair's target words, as they are spelled.
    steps: Vec<(Span, PhrasePair, String)>,
}

/// Derivations of a [`sentence`] from `text`, with no distortion limit.
///
/// As in a decoder, a pair comes from the table, or is a guess, or copies or drops a word; and the
/// first may be a word of a [`Prefix`](crate::Prefix), whose span is empty.
pub fn derivation(table: &dyn PhraseTable, text: &Text) -> impl Strategy<Value = Derivation> {
    (sentence(text), choices())
        .prop_map(|(tokens, choices)| Derivation::new(table, tokens, &choices))
}

/// The random choices that define a derivation of any sentence. It shrinks towards translating in order.
#[derive(Clone, Debug)]
pub(super) struct Choices {
    has_prefix: bool,
    /// For each phrase in source order, which option it is, and how far forward it moves.
    phrases: [[Index; 2]; 9],
}

pub(super) fn choices() -> impl Strategy<Value = Choices> {
    (proptest::bool::weighted(0.1), any::<[[Index; 2]; 9]>())
        .prop_map(|(has_prefix, phrases)| Choices { has_prefix, phrases })
}

impl Derivation {
    pub(super) fn new(table: &dyn PhraseTable, tokens: Vec<String>, choices: &Choices) -> Self {
        let (mut steps, mut start) = (Vec::new(), 0);
        for [option, advance] in choices.phrases.iter().cycle() {
            if start == tokens.len() {
                break;
            }
            let mut options = options_at(table, &tokens, start);
            let (span, pair) = options.swap_remove(option.index(options.len()));
            steps.insert(steps.len() - advance.index(steps.len() + 1), (span, pair));
            start = span.end();
        }
        let targets = table.target_vocabulary();
        if choices.has_prefix {
            let typed = PhrasePair::from_tokens(&["typed"], targets, []).into_fallback();
            steps.insert(0, (Span::new(0, 0), typed));
        }
        let spell = |(span, pair): (Span, PhrasePair)| {
            let words = Vec::from_iter(pair.target_tokens(targets)).join(" ");
            (span, pair, words)
        };
        Self { tokens, steps: steps.into_iter().map(spell).collect() }
    }

    /// The source sentence.
    #[must_use]
    pub fn tokens(&self) -> Vec<&str> {
        borrowed(&self.tokens)
    }

    /// Its options, in target order.
    #[must_use]
    pub fn options(&self) -> Vec<TranslationOption<'_>> {
        self.steps.iter().map(|(span, pair, _)| TranslationOption::new(*span, pair)).collect()
    }

    /// The values that `feature` gives it, from start to finish.
    pub fn values(&self, feature: &impl SearchFeature) -> Vec<f32> {
        let (tokens, options) = (self.tokens(), self.options());
        let (request, mut values) =
            (Request::new(&tokens), vec![0.0; feature.default_weights().len()]);
        let (mut scorer, mut tally) = (feature.scorer(&request, &options), &mut values[..]);
        let end = (self.steps(0).iter())
            .fold(scorer.start(), |state, step| scorer.extend(state, step, &mut tally));
        scorer.finish(end, &mut tally);
        values
    }

    /// Its steps, for a scorer among whose options its own begin at `first_index`.
    pub(super) fn steps(&self, first_index: usize) -> Vec<Step<'_>> {
        let mut coverage = Coverage::default();
        let step = |(option, index): (_, usize)| {
            let TranslationOption { span, .. } = option;
            coverage = coverage.with(span).unwrap_or(coverage);
            Step::new(option, index, coverage)
        };
        self.options().into_iter().zip(first_index..).map(step).collect()
    }
}

pub(super) fn source_ids(table: &dyn PhraseTable, tokens: &[impl AsRef<str>]) -> Vec<WordId> {
    tokens.iter().map(|token| table.source_vocabulary().id_or_unknown(token.as_ref())).collect()
}

fn options_at(table: &dyn PhraseTable, tokens: &[String], start: usize) -> Vec<(Span, PhrasePair)> {
    let (ids, mut options) = (source_ids(table, tokens), Vec::new());
    let known = ids[start..].iter().take_while(|&&id| id != WordId::UNKNOWN).count();
    for length in 1..=known.min(table.max_source_length()) {
        let span = Span::new(start, start + length);
        options.extend(table.translations(&ids[span.range()]).into_iter().map(|pair| (span, pair)));
    }
    let (word, targets) = (Span::new(start, start + 1), table.target_vocabulary());
    let mut fallbacks =
        vec![PhrasePair::from_tokens(&tokens[word.range()], targets, [Link::new(0, 0)])];
    if options.is_empty() {
        fallbacks.push(PhrasePair::default());
        fallbacks.extend(table.guesses(&tokens[start]));
    }
    options.extend(fallbacks.into_iter().map(|pair| (word, pair.into_fallback())));
    options
}

/// Such as `"b a": 1..2 → "A", 0..1 → "B"`, since a failing test prints its derivation.
impl fmt::Debug for Derivation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps =
            self.steps.iter().map(|(span, _, words)| format!("{:?} → {words:?}", span.range()));
        write!(out, "{:?}: {}", self.tokens.join(" "), Vec::from_iter(steps).join(", "))
    }
}
