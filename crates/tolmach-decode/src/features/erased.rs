//! Features of any type behind one interface.
//!
//! A scorer's states stay in a vector of their own type, with one for each hypothesis, so the
//! search knows them only by the hypothesis's number and nothing is boxed.

use std::{hash::BuildHasher, sync::Arc};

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

    /// Whether it is a phrase feature, which adds to the exact part of an [`Isolated`] score.
    fn is_exact(&self) -> bool {
        false
    }

    fn add_isolated(
        &self,
        source: &[WordId],
        pairs: &[PhrasePair],
        weights: &[f32],
        scores: &mut [Isolated],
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

    /// Adds to each option's guess what the feature estimates from the whole sentence.
    fn add_in_sentence(
        &self,
        _: &Request<'_>,
        _: &[TranslationOption<'_>],
        _weights: &[f32],
        _: &mut [Isolated],
    ) {
    }

    fn scorer<'a>(
        &'a self,
        _request: &'a Request<'a>,
        _options: &'a [TranslationOption<'a>],
        _weights: &'a [f32],
    ) -> Option<Box<dyn AnyScorer + 'a>> {
        None
    }
}

/// Steps to take at once, as parallel lists.
#[derive(Default)]
pub(crate) struct Batch<'a> {
    pub(crate) from: Vec<u32>,
    pub(crate) steps: Vec<Step<'a>>,
    /// Each scorer adds its score to these, and mixes its new state into the hashes.
    pub(crate) scores: Vec<f32>,
    pub(crate) hashes: Vec<u64>,
}

/// Hypothesis 0 is the empty one, and each step that is taken makes the next.
pub(crate) trait AnyScorer {
    fn anticipate(&self, from: usize, step: &Step<'_>) -> f32;

    /// For each step, adds what it anticipates and what it foresees.
    fn guess_all(&self, steps: &[(u32, Step<'_>)], guesses: &mut [[f32; 2]]);

    /// The weighted score of the step, and of ending there if it `is_last`.
    fn extend(&mut self, from: usize, step: &Step<'_>, is_last: bool) -> f32;

    /// As `extend`, for each step in turn.
    fn extend_all(&mut self, batch: &mut Batch<'_>, are_last: bool);

    fn have_same_state(&self, a: usize, b: usize) -> bool;

    /// Forgets the hypotheses after `last`, so that their numbers are used again.
    fn forget_after(&mut self, last: usize);

    /// Adds the values of a whole translation.
    fn add_values(&mut self, steps: &[Step<'_>], values: &mut [f32]);
}

#[derive(Clone)]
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

/// A tally that goes into an option's guess.
struct Guess<'a> {
    weights: &'a [f32],
    score: &'a mut Isolated,
}

impl Tally for Guess<'_> {
    #[inline]
    fn add(&mut self, index: usize, value: f32) {
        self.score.guessed += self.weights.get(index).map_or(0.0, |weight| weight * value);
    }
}

pub(super) struct OfPhrases<F>(pub(super) Arc<F>);

impl<F: PhraseFeature> AnyFeature for OfPhrases<F> {
    fn is_exact(&self) -> bool {
        true
    }

    fn declaration(&self) -> &dyn Feature {
        &*self.0
    }

    fn add_isolated(
        &self,
        source: &[WordId],
        pairs: &[PhrasePair],
        weights: &[f32],
        scores: &mut [Isolated],
    ) {
        for (pair, score) in pairs.iter().zip(scores) {
            score.exact += WeightedSum::of(weights, |tally| self.0.score(source, pair, tally));
        }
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

pub(super) struct OfSearch<F>(pub(super) Arc<F>);

impl<F: SearchFeature> AnyFeature for OfSearch<F> {
    fn declaration(&self) -> &dyn Feature {
        &*self.0
    }

    fn add_isolated(
        &self,
        source: &[WordId],
        pairs: &[PhrasePair],
        weights: &[f32],
        scores: &mut [Isolated],
    ) {
        let mut tallies = vec![WeightedSum { weights, sum: 0.0 }; pairs.len()];
        self.0.estimate_all(source, pairs, &mut tallies);
        scores.iter_mut().zip(tallies).for_each(|(score, tally)| score.guessed += tally.sum);
    }

    fn add_in_sentence(
        &self,
        request: &Request<'_>,
        options: &[TranslationOption<'_>],
        weights: &[f32],
        scores: &mut [Isolated],
    ) {
        let mut tallies = Vec::from_iter(scores.iter_mut().map(|score| Guess { weights, score }));
        self.0.estimate_in_sentence(request, options, &mut tallies);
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
        Some(Box::new(WithStates {
            states: vec![scorer.start()],
            scorer,
            weights,
            tallies: Vec::new(),
        }))
    }
}

struct WithStates<'a, Scorer: SearchScorer> {
    scorer: Scorer,
    states: Vec<Scorer::State>,
    tallies: Vec<WeightedSum<'a>>,
    weights: &'a [f32],
}

impl<Scorer: SearchScorer> AnyScorer for WithStates<'_, Scorer> {
    fn anticipate(&self, from: usize, step: &Step<'_>) -> f32 {
        WeightedSum::of(self.weights, |tally| {
            self.scorer.anticipate(self.states[from], step, tally)
        })
    }

    fn guess_all(&self, steps: &[(u32, Step<'_>)], guesses: &mut [[f32; 2]]) {
        for ((from, step), [anticipated, foreseen]) in steps.iter().zip(guesses) {
            *anticipated += self.anticipate(*from as usize, step);
            *foreseen += WeightedSum::of(self.weights, |tally| {
                self.scorer.foresee(step.option.span, step.coverage, tally);
            });
        }
    }

    fn extend(&mut self, from: usize, step: &Step<'_>, is_last: bool) -> f32 {
        WeightedSum::of(self.weights, |tally| {
            let state = self.scorer.extend(self.states[from], step, tally);
            if is_last {
                self.scorer.finish(state, tally);
            }
            self.states.push(state);
        })
    }

    fn extend_all(&mut self, batch: &mut Batch<'_>, are_last: bool) {
        let first = self.states.len();
        self.states.resize(first + batch.from.len(), self.states[0]);
        let (old, new) = self.states.split_at_mut(first);
        new.iter_mut().zip(&batch.from).for_each(|(state, &from)| *state = old[from as usize]);
        self.tallies.clear();
        self.tallies.resize(new.len(), WeightedSum { weights: self.weights, sum: 0.0 });
        self.scorer.extend_all(new, &batch.steps, &mut self.tallies);
        if are_last {
            new.iter()
                .zip(&mut self.tallies)
                .for_each(|(&state, tally)| self.scorer.finish(state, tally));
        }
        batch.scores.iter_mut().zip(&self.tallies).for_each(|(score, tally)| *score += tally.sum);
        for (hash, state) in batch.hashes.iter_mut().zip(new) {
            *hash = FixedState::with_seed(*hash).hash_one(state);
        }
    }

    fn have_same_state(&self, a: usize, b: usize) -> bool {
        self.states[a] == self.states[b]
    }

    fn forget_after(&mut self, last: usize) {
        self.states.truncate(last + 1);
    }

    fn add_values(&mut self, steps: &[Step<'_>], mut values: &mut [f32]) {
        let start = self.scorer.start();
        let end =
            steps.iter().fold(start, |state, step| self.scorer.extend(state, step, &mut values));
        self.scorer.finish(end, &mut values);
    }
}
