//! The features of a log-linear translation model.
//!
//! A [`PhraseFeature`] scores a phrase pair alone. A [`SearchFeature`] scores a step of the path
//! through the sentence, by way of a [`SearchScorer`] that it makes for each sentence.

use std::hash::Hash;

use crate::{Coverage, PhrasePair, Request, Span, WordId};

/// Receives a feature's values. It is a weighted sum during search, and a vector afterwards.
pub trait Tally {
    /// Adds `value` to the feature's value number `index`.
    fn add(&mut self, index: usize, value: f32);
}

impl Tally for &mut [f32] {
    #[inline]
    fn add(&mut self, index: usize, value: f32) {
        if let Some(total) = self.get_mut(index) {
            *total += value;
        }
    }
}

/// What every feature declares.
pub trait Feature: Send + Sync {
    /// The name under which its weights are kept.
    fn name(&self) -> &str;

    /// Its weights before tuning, one for each value that it gives.
    fn default_weights(&self) -> Vec<f32>;

    /// Whether tuning may change its weights.
    fn is_tunable(&self) -> bool {
        true
    }
}

/// A score of one phrase pair alone, which a decoder computes once and caches.
pub trait PhraseFeature: Feature {
    /// Adds the values of `pair`, a translation of `source`.
    fn score(&self, source: &[WordId], pair: &PhrasePair, tally: &mut impl Tally);
}

/// A way to translate one span of the current sentence.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TranslationOption<'a> {
    /// The source words that it translates. Only a word of a [`Prefix`](crate::Prefix) has none.
    pub span: Span,
    /// What it translates them into.
    pub pair: &'a PhrasePair,
}

impl<'a> TranslationOption<'a> {
    /// The option to translate `span` by `pair`.
    #[must_use]
    pub fn new(span: Span, pair: &'a PhrasePair) -> Self {
        Self { span, pair }
    }
}

/// The extension of a partial translation by one option.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The option that is appended.
    pub option: TranslationOption<'a>,
    /// Its index among the options that the scorer was made with.
    pub index: usize,
    /// The coverage after this step.
    pub coverage: Coverage,
}

impl<'a> Step<'a> {
    /// The step that appends option number `index` and so reaches `coverage`.
    #[inline]
    #[must_use]
    pub fn new(option: TranslationOption<'a>, index: usize, coverage: Coverage) -> Self {
        Self { option, index, coverage }
    }
}

/// A score that depends on the path taken: a language model, or any reordering model.
pub trait SearchFeature: Feature {
    /// Adds an estimate of the values of `pair`, a translation of `source`, without context.
    ///
    /// Estimates rank the options of a span and fill the future-cost table; they are never part of
    /// a translation's score.
    fn estimate(&self, _source: &[WordId], _pair: &PhrasePair, _tally: &mut impl Tally) {}

    /// As [`estimate`](Self::estimate) for each pair and its tally, for a feature that can do many
    /// faster than one at a time.
    fn estimate_all(&self, source: &[WordId], pairs: &[PhrasePair], tallies: &mut [impl Tally]) {
        pairs.iter().zip(tallies).for_each(|(pair, tally)| self.estimate(source, pair, tally));
    }

    /// Adds to each option's tally a further estimate, for a feature whose values depend on the rest
    /// of the sentence. The stack decoder counts it as it does [`estimate`](Self::estimate), but only
    /// after the table limit has been applied.
    fn estimate_in_sentence(
        &self,
        _request: &Request<'_>,
        _options: &[TranslationOption<'_>],
        _tallies: &mut [impl Tally],
    ) {
    }

    /// Binds the feature to one sentence and its options, precomputing what it can.
    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a;
}

/// A [`SearchFeature`] bound to one sentence.
pub trait SearchScorer {
    /// All that later values depend on, besides the coverage. Hypotheses recombine on it.
    type State: Copy + Eq + Hash;

    /// The state before anything is translated.
    fn start(&self) -> Self::State;

    /// Adds the values of taking `step` from `state`, and gives the state after it.
    fn extend(
        &mut self,
        state: Self::State,
        step: &Step<'_>,
        tally: &mut impl Tally,
    ) -> Self::State;

    /// As [`extend`](Self::extend) for each state, step and tally, for a scorer that can do many
    /// faster than one at a time. Each state is replaced by the one after it.
    #[inline]
    fn extend_all(
        &mut self,
        states: &mut [Self::State],
        steps: &[Step<'_>],
        tallies: &mut [impl Tally],
    ) {
        for ((state, step), tally) in states.iter_mut().zip(steps).zip(tallies) {
            *state = self.extend(*state, step, tally);
        }
    }

    /// Adds the values of ending the translation in `state`.
    fn finish(&mut self, _state: Self::State, _tally: &mut impl Tally) {}

    /// Adds a cheap estimate of what [`extend`](Self::extend) would add beyond
    /// the feature's [estimates](SearchFeature::estimate). It only decides which steps a decoder tries first.
    fn anticipate(&self, _state: Self::State, _step: &Step<'_>, _tally: &mut impl Tally) {}

    /// Adds a cheap estimate of the future cost once `span` has led to `coverage`, such as the jump
    /// back to a gap. It too only decides which steps a decoder tries first.
    fn foresee(&self, _span: Span, _coverage: Coverage, _tally: &mut impl Tally) {}
}
