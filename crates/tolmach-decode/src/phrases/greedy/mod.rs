//! A greedy decoder over phrases, after Langlais, Patry and Gotti (2007).

mod moves;

use std::sync::Arc;

use tolmach_core::search::{each_piece, in_pieces};
use tolmach_core::{Decoder, PhraseTable, Request, Translation, Tunable, Weights};

use super::future::FutureScores;
use super::model::LogLinearModel;
use super::space::{SearchSpace, SearchState};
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
pub struct GreedyDecoder(LogLinearModel);

impl GreedyDecoder {
    /// A decoder for this model. Features that `weights` leaves out have their default weights.
    ///
    /// # Errors
    /// If a setting is out of range, two features share a name, or the weights do not fit them.
    pub fn new(
        table: Arc<dyn PhraseTable>,
        features: FeatureSet,
        weights: &Weights,
        settings: &SearchSettings,
    ) -> Result<Self, Error> {
        LogLinearModel::new(table, features, weights, settings).map(Self)
    }

    /// Each step towards the best translation. A long line has one climb for each of its pieces.
    pub fn trace(&self, request: &Request<'_>) -> Vec<GreedyStep> {
        let trace = |piece: &Request<'_>| {
            self.climb(piece, |mut climber| {
                let steps = climber.steps.iter();
                steps
                    .map(|step| step.recorded(climber.chain.translation(&step.units)))
                    .collect::<Vec<_>>()
            })
        };
        each_piece(request, LONGEST_PIECE, trace).into_iter().flat_map(|(_, steps)| steps).collect()
    }

    fn climb<T>(
        &self,
        request: &Request<'_>,
        finish: impl FnOnce(Climber<SearchSpace<'_>>) -> T,
    ) -> T {
        self.0.search(request, |space| {
            let seed = FutureScores::new(space.options, 0).best_in_order(space.options);
            let mut climber = Climber::new(space, seed);
            let mut has_moved = true;
            while std::mem::take(&mut has_moved) {
                let mut site = 0;
                while site < climber.len() {
                    has_moved |= climber.step(|climber| moves::offer_at(climber, site));
                    site += 1;
                }
            }
            finish(climber)
        })
    }
}

impl From<LogLinearModel> for GreedyDecoder {
    fn from(model: LogLinearModel) -> Self {
        Self(model)
    }
}

impl Decoder for GreedyDecoder {
    fn weights(&self) -> &Weights {
        self.0.weights()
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

/// A translation is a chain of option numbers.
impl Chain for SearchSpace<'_> {
    type Unit = u32;
    type State = SearchState;

    fn start(&self, _: usize) -> SearchState {
        SearchState::default()
    }

    fn extend(&mut self, state: SearchState, option: u32) -> Option<(f32, SearchState)> {
        SearchSpace::extend(self, state, option)
    }

    fn is_same(&self, a: SearchState, b: SearchState) -> bool {
        self.can_recombine(a, b)
    }

    fn keep_states(&mut self, count: usize) {
        SearchSpace::keep_states(self, count);
    }
}
