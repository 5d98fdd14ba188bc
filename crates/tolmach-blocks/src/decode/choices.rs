//! The blocks of a sentence, and their translations.

use tolmach_core::{Span, WordId, floored_ln};

use super::BlockDecoder;
use super::features::{FORBIDDING, Value, Values};

/// A source block with one of its translations.
pub(super) struct Choice<'a> {
    pub(super) span: Span,
    /// Its number in the S dictionary; none for a word that has no translation.
    pub(super) block: Option<u32>,
    pub(super) target: &'a [WordId],
    /// Those that do not depend on its neighbours.
    pub(super) values: Values,
}

impl BlockDecoder {
    /// In order of their end, and then longest first. Each word is in at least one.
    pub(super) fn choices(&self, tokens: &[&str], words: &[WordId]) -> Vec<Choice<'_>> {
        let (model, mut choices) = (&self.model, Vec::new());
        for end in 1..=words.len() {
            for start in end.saturating_sub(model.source().longest.max(1))..end {
                let (span, run) = (Span::new(start, end), &words[start..end]);
                let block =
                    model.source().block(run).filter(|_| !model.source().prohibits_any(run));
                let (before, mut values) = (choices.len(), Values::default());
                values.add(Value::Blocks, 1.0);
                for (block, (partner, by_words)) in block.into_iter().flat_map(|block| {
                    model.source.scored_translations(block).map(move |scored| (block, scored))
                }) {
                    let (pair, mut values) = (model.pair(block, partner), values);
                    values.add(Value::SourceGivenTarget, floored_ln(pair.probabilities[0]));
                    values.add(Value::TargetGivenSource, floored_ln(pair.probabilities[1]));
                    values.add(Value::SourceWordsGivenTarget, by_words[0]);
                    values.add(Value::TargetWordsGivenSource, by_words[1]);
                    choices.push(Choice { span, block: Some(block), target: pair.target, values });
                }
                if span.len() == 1 && choices.len() == before {
                    values.add(Value::Unknown, FORBIDDING);
                    let is_dropped = self.unknown_words.drops(tokens[start]);
                    let target: &[WordId] = if is_dropped { &[] } else { &[WordId::UNKNOWN] };
                    choices.push(Choice { span, block: None, target, values });
                }
            }
        }
        if self.search.longest_only {
            keep_outermost(&mut choices);
        }
        choices
    }
}

fn keep_outermost(choices: &mut Vec<Choice<'_>>) {
    let mut spans = Vec::from_iter(choices.iter().map(|choice| choice.span));
    spans.dedup_by_key(|span| span.end());
    let mut earliest = usize::MAX;
    spans.reverse();
    spans.retain(|span| {
        let is_outside = span.start() < earliest;
        earliest = earliest.min(span.start());
        is_outside
    });
    spans.reverse();
    choices.retain(|choice| spans.binary_search(&choice.span).is_ok());
}
