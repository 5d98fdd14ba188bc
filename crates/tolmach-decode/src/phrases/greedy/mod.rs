//! A greedy decoder over phrases, after Langlais, Patry and Gotti (2007).

mod moves;

use std::sync::Arc;

use tolmach_core::search::{each_piece, in_pieces};
use tolmach_core::{Decoder, PhraseTable, Request, Translation, Tunable, Weights};

use super::future::FutureScores;
use super::matches::Matches;
use super::model::{Model, Scorers};
use super::options::Options;
use super::place::Place;
use crate::climb::{Chain, Climber};
use crate::{Error, FeatureSet, GreedyStep, SearchSettings};

/// Each neighbour is a copy of the whole translation, so a longer line is translated in pieces.
const LONGEST_PIECE: usize = 200;

/// Starts from the best phrases in their source order, and passes over the translation again and
/// again, making the best change at each phrase, until none helps.
///
/// It has the features and the distortion limit of a [`StackDecoder`](crate::StackDecoder), and
/// obeys forced spans. Its n-best list is its result and that one's best neighbours.
#[derive(Debug)]
pub struct GreedyDecoder(Model);

impl GreedyDecoder {
    /// A decoder for this model. Features that `weights` leaves out have their default weights.
    pub fn new(
        table: Arc<dyn PhraseTable>,
        features: FeatureSet,
        weights: &Weights,
        settings: &SearchSettings,
    ) -> Result<Self, Error> {
        Model::new(table, features, weights, settings).map(Self)
    }

    /// Each step towards the best translation. A long line has one climb for each of its pieces.
    pub fn trace(&self, request: &Request<'_>) -> Vec<GreedyStep> {
        let trace = |piece: &Request<'_>| {
            self.climb(piece, |mut climber| {
                let steps = climber.steps.iter();
                steps
                    .map(|step| GreedyStep::new(step, climber.chain.translation(&step.units)))
                    .collect::<Vec<_>>()
            })
        };
        each_piece(request, LONGEST_PIECE, trace).into_iter().flat_map(|(_, steps)| steps).collect()
    }

    fn climb<T>(
        &self,
        request: &Request<'_>,
        at_summit: impl FnOnce(Climber<Phrases<'_>>) -> T,
    ) -> T {
        let model = &self.0;
        let matches = Matches::find(model, request);
        let options = &Options::new(&matches);
        let chain =
            Phrases { model, options, scorers: model.scorers(request, &options.all), made: 0 };
        let mut climber = Climber::new(chain, FutureScores::new(options, 0).best_in_order(options));
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            let mut site = 0;
            while site < climber.len() {
                has_moved |= climber.step(|climber| moves::offer_at(climber, site));
                site += 1;
            }
        }
        at_summit(climber)
    }
}

impl Decoder for GreedyDecoder {
    fn weights(&self) -> &Weights {
        &self.0.weights
    }

    fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
        in_pieces(request, LONGEST_PIECE, |piece| {
            self.climb(piece, |mut climber| {
                let paths = climber.n_best(piece.n_best, |climber| {
                    (0..climber.len()).for_each(|site| moves::offer_at(climber, site));
                });
                paths.iter().map(|path| climber.chain.translation(path)).collect()
            })
        })
    }

    fn obeys(&self, request: &Request<'_>) -> bool {
        request.prefix.tokens.is_empty()
    }
}

impl Tunable for GreedyDecoder {
    fn is_tunable(&self, feature: &str) -> bool {
        self.0.is_tunable(feature)
    }

    fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable> {
        Box::new(Self(self.0.reweighted(values)))
    }
}

/// A translation as a chain of option numbers.
struct Phrases<'a> {
    model: &'a Model,
    options: &'a Options<'a>,
    scorers: Scorers<'a>,
    /// The number of the scorers' last state.
    made: usize,
}

impl Phrases<'_> {
    fn translation(&mut self, path: &[u32]) -> Translation {
        self.model.translation(self.options, path, &mut self.scorers)
    }
}

impl Chain for Phrases<'_> {
    type Unit = u32;
    type State = (Place, usize);

    fn start(&self, _: usize) -> Self::State {
        (Place::default(), 0)
    }

    fn extend(&mut self, (place, from): Self::State, option: u32) -> Option<(f32, Self::State)> {
        let option = option as usize;
        let place =
            place.after(self.options.all[option].span, self.model.settings.distortion_limit)?;
        let step = self.options.step(option, place.coverage);
        let is_last = place.coverage.first_gap() == self.options.source.len();
        let scores = self.scorers.iter_mut().map(|scorer| scorer.extend(from, &step, is_last));
        let score = self.options.scores[option].exact + scores.sum::<f32>();
        self.made += 1;
        Some((score, (place, self.made)))
    }

    fn is_same(&self, a: Self::State, b: Self::State) -> bool {
        a.0 == b.0 && self.scorers.iter().all(|scorer| scorer.have_same_state(a.1, b.1))
    }

    fn keep_states(&mut self, count: usize) {
        self.scorers.iter_mut().for_each(|scorer| scorer.forget_after(count));
        self.made = count;
    }
}
