//! Features of any type behind one interface.
//!
//! A scorer's states stay in a vector of their own type, with one for each hypothesis, so the
//! search knows them only by the hypothesis's number and nothing is boxed.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use tolmach_core::{
    Feature, PhraseFeature, PhrasePair, Request, SearchFeature, SearchScorer, Step, Tally,
    TranslationOption, WordId,
};

/// A phrase pair's weighted score out of context.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Isolated {
    /// What the pair adds wherever it is used.
    pub(crate) exact: f32,
    /// A guess at what search features will add.
    pub(crate) guessed: f32,
}

impl Isolated {
    pub(crate) fn total(self) -> f32 {
        self.exact + self.guessed
    }
}

type RemainingScorers<'s, 'a> = std::slice::IterMut<'s, Box<dyn AnyScorer + 'a>>;

pub(crate) trait AnyFeature: Send + Sync {
    fn declaration(&self) -> &dyn Feature;

    fn add_isolated(
        &self,
        source: &[WordId],
        pair: &PhrasePair,
        weights: &[f32],
        score: &mut Isolated,
    );

    /// Adds the values of a whole translation of `source`. A search feature uses up the next of
    /// `scorers`, which is the one that it made.
    fn add_values(
        &self,
        source: &[WordId],
        steps: &[Step<'_>],
        scorers: &mut RemainingScorers<'_, '_>,
        values: &mut [f32],
    );

    fn scorer<'a>(
        &'a self,
        _request: &'a Request<'a>,
        _options: &'a [TranslationOption<'a>],
        _weights: &'a [f32],
    ) -> Option<Box<dyn AnyScorer + 'a>> {
        None
    }
}

/// Hypothesis 0 is the empty one, and each call of `extend` makes the next.
pub(crate) trait AnyScorer {
    fn anticipate(&self, from: usize, step: &Step<'_>) -> f32;

    /// The weighted score of the step, and of ending there if it `is_last`. The new state is mixed
    /// into `hash`.
    fn extend(&mut self, from: usize, step: &Step<'_>, is_last: bool, hash: &mut u64) -> f32;

    fn have_same_state(&self, a: usize, b: usize) -> bool;

    /// Adds the values of a whole translation.
    fn add_values(&mut self, steps: &[Step<'_>], values: &mut [f32]);
}

struct WeightedSum<'a> {
    weights: &'a [f32],
    sum: f32,
}

impl<'a> WeightedSum<'a> {
    #[inline]
    fn of(weights: &'a [f32], fill: impl FnOnce(&mut Self)) -> f32 {
        let mut tally = Self { weights, sum: 0.0 };
        fill(&mut tally);
        tally.sum
    }
}

impl Tally for WeightedSum<'_> {
    #[inline]
    fn add(&mut self, index: usize, value: f32) {
        self.sum += self.weights.get(index).map_or(0.0, |weight| weight * value);
    }
}

pub(super) struct OfPhrases<F>(pub(super) F);

impl<F: PhraseFeature> AnyFeature for OfPhrases<F> {
    fn declaration(&self) -> &dyn Feature {
        &self.0
    }

    fn add_isolated(
        &self,
        source: &[WordId],
        pair: &PhrasePair,
        weights: &[f32],
        score: &mut Isolated,
    ) {
        score.exact += WeightedSum::of(weights, |tally| self.0.score(source, pair, tally));
    }

    fn add_values(
        &self,
        source: &[WordId],
        steps: &[Step<'_>],
        _: &mut RemainingScorers<'_, '_>,
        mut values: &mut [f32],
    ) {
        for option in steps.iter().map(|step| step.option) {
            self.0.score(&source[option.span.range()], option.pair, &mut values);
        }
    }
}

pub(super) struct OfSearch<F>(pub(super) F);

impl<F: SearchFeature> AnyFeature for OfSearch<F> {
    fn declaration(&self) -> &dyn Feature {
        &self.0
    }

    fn add_isolated(&self, _: &[WordId], pair: &PhrasePair, weights: &[f32], score: &mut Isolated) {
        score.guessed += WeightedSum::of(weights, |tally| self.0.estimate(pair, tally));
    }

    fn add_values(
        &self,
        _: &[WordId],
        steps: &[Step<'_>],
        scorers: &mut RemainingScorers<'_, '_>,
        values: &mut [f32],
    ) {
        scorers.next().expect("each search feature made a scorer").add_values(steps, values);
    }

    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
        weights: &'a [f32],
    ) -> Option<Box<dyn AnyScorer + 'a>> {
        let scorer = self.0.scorer(request, options);
        Some(Box::new(WithStates { states: vec![scorer.start()], scorer, weights }))
    }
}

struct WithStates<'a, Scorer: SearchScorer> {
    scorer: Scorer,
    states: Vec<Scorer::State>,
    weights: &'a [f32],
}

impl<Scorer: SearchScorer> AnyScorer for WithStates<'_, Scorer> {
    fn anticipate(&self, from: usize, step: &Step<'_>) -> f32 {
        WeightedSum::of(self.weights, |tally| {
            self.scorer.anticipate(self.states[from], step, tally)
        })
    }

    fn extend(&mut self, from: usize, step: &Step<'_>, is_last: bool, hash: &mut u64) -> f32 {
        WeightedSum::of(self.weights, |tally| {
            let state = self.scorer.extend(self.states[from], step, tally);
            if is_last {
                self.scorer.finish(state, tally);
            }
            *hash = FixedState::with_seed(*hash).hash_one(state);
            self.states.push(state);
        })
    }

    fn have_same_state(&self, a: usize, b: usize) -> bool {
        self.states[a] == self.states[b]
    }

    fn add_values(&mut self, steps: &[Step<'_>], mut values: &mut [f32]) {
        let start = self.scorer.start();
        let end =
            steps.iter().fold(start, |state, step| self.scorer.extend(state, step, &mut values));
        self.scorer.finish(end, &mut values);
    }
}
