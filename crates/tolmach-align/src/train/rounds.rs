//! The loop over stages and iterations.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use tolmach_core::{Event, Monitor};
use tolmach_io::reduce::Shards;

use super::cooccurrences::Frequencies;
use super::counts::{ExpectedCounts, LexicalCounts};
use super::expect::Expectation;
use super::maximize::maximize;
use super::prior::Prior;
use super::stemmed::StemmedPairs;
use crate::aligner::Iteration;
use crate::lexicon::{Lexicon, Pairs};
use crate::positions::Positions;
use crate::{AlignerSettings, Error, Model, fixed};

/// With pruning, a link this improbable is not counted, a pair is dropped if it is this improbable
/// in both directions after the first iteration, and likewise after the last.
const NEGLIGIBLE_POSTERIOR: f32 = 0.01;
const HOPELESS_PAIR: f32 = 3e-4;
const SPENT_PAIR: f32 = 1e-6;

/// Co-occurrence counts are spread so thinly that more smoothing than this would outweigh them.
const FIRST_SMOOTHING: f32 = 3e-4;

/// The parameters between two rounds.
#[derive(Serialize, Deserialize)]
pub(super) struct Progress {
    pub(super) lexicon: Lexicon,
    /// By direction, if it is trained.
    pub(super) positions: [Option<Positions>; 2],
    pub(super) history: Vec<Iteration>,
}

impl Progress {
    /// By default in effect a first round of Model 1, whose counts indexing has already collected.
    pub(super) fn first(
        (pairs, mut counts): (Pairs, Vec<u64>),
        frequencies: Frequencies,
        first_positions: &[Positions; 2],
        prior: &Prior,
        settings: &AlignerSettings,
    ) -> Self {
        let is_joint = settings.schedule.iter().any(|stage| stage.model == Model::Joint);
        let is_trained = settings.links.direction.uses().map(|is_used| is_used || is_joint);
        let (mut unit, mut smoothing) = (fixed::from(1.0), FIRST_SMOOTHING.min(settings.smoothing));
        if settings.uniform {
            // With no counts, smoothing alone decides.
            counts.fill(0);
            (unit, smoothing) = (0, 1.0);
        }
        let from_null =
            frequencies.map(|side| side.into_iter().map(|count| count * unit).collect());
        let counts = LexicalCounts { per_pair: 1, pairs: counts, from_null };
        Self {
            lexicon: maximize(pairs, counts, prior, is_trained, smoothing, 0.0),
            positions: [0, 1].map(|way| is_trained[way].then(|| first_positions[way].clone())),
            history: Vec::new(),
        }
    }

    pub(super) fn expectation(
        &self,
        by_agreement: bool,
        settings: &AlignerSettings,
    ) -> Expectation<'_> {
        Expectation {
            lexicon: Cow::Borrowed(&self.lexicon),
            positions: Cow::Borrowed(&self.positions),
            by_agreement,
            negligible: if settings.prune { NEGLIGIBLE_POSTERIOR } else { 0.0 },
            keeps_cells: false,
            memory: settings.memory,
        }
    }

    /// The parameters after a round of `model` that found `counts`.
    pub(super) fn maximized(
        self,
        model: Model,
        counts: ExpectedCounts,
        prior: &Prior,
        settings: &AlignerSettings,
    ) -> Self {
        let Self { lexicon: Lexicon { pairs, probabilities, .. }, mut positions, mut history } =
            self;
        drop(probabilities);
        let is_trained = positions.each_ref().map(Option::is_some);
        history.push(Iteration::new(model, counts.log_likelihoods(is_trained)));
        for (positions, counts) in positions.iter_mut().zip(&counts.positions) {
            positions.iter_mut().for_each(|positions| positions.reestimate(counts));
        }
        let AlignerSettings { smoothing, sparsity, .. } = *settings;
        let mut lexicon = maximize(pairs, counts.lexical, prior, is_trained, smoothing, sparsity);
        if settings.prune && history.len() == 1 {
            lexicon.prune(HOPELESS_PAIR);
        }
        Self { lexicon, positions, history }
    }
}

pub(super) struct Rounds<'a> {
    pub(super) corpus: Shards<StemmedPairs>,
    pub(super) pair_count: usize,
    pub(super) prior: Prior,
    pub(super) classes: &'a [Vec<u8>; 2],
    pub(super) settings: &'a AlignerSettings,
    pub(super) monitor: &'a Monitor,
}

impl Rounds<'_> {
    /// Runs the rounds that `progress` has not had, and gives `save` the parameters after each.
    pub(super) fn run(
        self,
        mut progress: Progress,
        save: impl Fn(&Progress) -> Result<(), Error>,
    ) -> Result<Progress, Error> {
        let Self { corpus, classes, settings, monitor, .. } = &self;
        let last_joint = settings.schedule.iter().rposition(|stage| stage.model == Model::Joint);
        let mut end = 0_usize;
        for (index, stage) in settings.schedule.iter().enumerate() {
            end = end.saturating_add(stage.iterations);
            let left = end.saturating_sub(progress.history.len());
            monitor.stage(
                &format!("Training {}", stage.model),
                left.saturating_mul(self.pair_count),
            )?;
            if left == stage.iterations {
                for (way, positions) in progress.positions.iter_mut().enumerate() {
                    let classes = [&classes[way][..], &classes[1 - way][..]];
                    *positions = positions.take().map(|earlier| earlier.seed(stage.model, classes));
                }
            }
            for _ in 0..left {
                let expectation = Expectation {
                    keeps_cells: corpus.as_whole().is_some(),
                    ..progress.expectation(last_joint.is_some_and(|last| index <= last), settings)
                };
                let counts = corpus.clone().reduce(&expectation, monitor)?;
                progress = progress.maximized(stage.model, counts, &self.prior, settings);
                save(&progress)?;
                let (done, last) = (progress.history.len(), progress.history.last());
                last.inspect(|last| {
                    monitor.report(Event::Note(&format!("iteration {done}: {last}")))
                });
            }
        }
        progress.lexicon.prune(if settings.prune { SPENT_PAIR } else { 0.0 });
        Ok(progress)
    }
}
