//! The phrase-based stack decoder (Koehn, Och and Marcu, 2003), with cube pruning.

mod cubes;
mod graph;
mod order;
mod prefix;
mod snapshots;
mod suggestions;

use std::sync::Arc;

use tolmach_core::search::in_pieces;
use tolmach_core::{Decoder, PhraseTable, Request, Translation, Tunable, Weights};

use super::future::FutureScores;
use super::matches::Matches;
use super::model::LogLinearModel;
use super::options::Options;
use crate::{Error, FeatureSet, SearchSettings};
use graph::Graph;
use order::OrderLimits;
use snapshots::Record;
pub use snapshots::{PartialTranslation, StackSnapshot};

/// The search keeps every hypothesis, so a longer line is translated in pieces.
const LONGEST_PIECE: usize = 1000;

/// If the stacks are wanted: how many hypotheses of each, and where to put them.
type Shown<'a> = Option<(usize, &'a mut Vec<StackSnapshot>)>;

/// Builds translations from left to right, keeping the most promising for each number of source
/// words covered. It obeys forced spans, prefixes and hints, and its n-best lists are exactly the best
/// paths of the graph that it searched.
///
/// One decoder serves any number of threads, and its results do not depend on them.
#[derive(Debug)]
pub struct StackDecoder(LogLinearModel);

impl StackDecoder {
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

    /// Searches as [`decode`](Decoder::decode) does, and gives the `most` promising hypotheses of each
    /// stack. Of a line of over 1,000 words, it searches only that many.
    #[must_use]
    pub fn stacks(&self, request: &Request<'_>, most: usize) -> Vec<StackSnapshot> {
        let tags = &request.tags[..request.tags.len().min(LONGEST_PIECE)];
        let first = request.tokens.get(..LONGEST_PIECE).map(|own| Request::new(own).tagged(tags));
        let (mut snapshots, request) = (Vec::new(), first.as_ref().unwrap_or(request));
        self.decode_piece(request, &mut Some((most, &mut snapshots)));
        snapshots
    }

    fn decode_piece(&self, request: &Request<'_>, shown: &mut Shown<'_>) -> Vec<Translation> {
        let (length, limit) = (request.tokens.len(), self.0.settings.distortion_limit);
        let limits = OrderLimits::new(request.hints, length, limit);
        // A prefix or a forced span can contradict the limits.
        let limited = (!limits.is_empty()).then(|| self.search(request, &limits, shown)).flatten();
        limited.or_else(|| self.search(request, &OrderLimits::default(), shown)).unwrap_or_default()
    }

    fn search(
        &self,
        request: &Request<'_>,
        limits: &OrderLimits<'_>,
        shown: &mut Shown<'_>,
    ) -> Option<Vec<Translation>> {
        let model = &self.0;
        let mut matches = Matches::find(model, request);
        suggestions::add(&mut matches, model, request);
        let mut options = Options::new(&matches);
        options.estimate_in_sentence(model, request);
        let future = FutureScores::new(&options, model.settings.distortion_limit);
        let openings = prefix::openings(model, &matches, &future, request.prefix);
        let first_opening = options.all.len();
        openings.rules.iter().for_each(|(span, rule)| options.push(*span, rule));

        let mut graph = Graph::new(&options, model.scorers(request, &options.all));
        let seed =
            |path: &Vec<u32>| Vec::from_iter(path.iter().map(|&rule| first_opening as u32 + rule));
        let (seeds, mut record) =
            (openings.paths.iter().map(seed), shown.is_some().then(Record::default));
        let best = cubes::search(&mut graph, seeds, &future, limits, model, record.as_mut())?;

        let vocabulary = model.table.target_vocabulary();
        if let Some((record, (most, snapshots))) = record.zip(shown.as_mut()) {
            **snapshots = record.snapshots(&graph, best, &future, vocabulary, *most);
        }
        let words = |option: u32| options.all[option as usize].pair.target_tokens(vocabulary);
        let paths = graph.lattice.best_paths(best, request.n_best, request.distinct, words);
        Some(
            paths.iter().map(|path| options.translation(model, path, &mut graph.scorers)).collect(),
        )
    }
}

impl From<LogLinearModel> for StackDecoder {
    fn from(model: LogLinearModel) -> Self {
        Self(model)
    }
}

impl Decoder for StackDecoder {
    fn weights(&self) -> &Weights {
        self.0.weights()
    }

    fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
        in_pieces(request, LONGEST_PIECE, |piece| self.decode_piece(piece, &mut None))
    }

    fn obeys(&self, _: &Request<'_>) -> bool {
        true
    }
}

impl Tunable for StackDecoder {
    fn is_tunable(&self, feature: &str) -> bool {
        self.0.is_tunable(feature)
    }

    fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable> {
        Box::new(Self(self.0.reweighted(values)))
    }
}

/// A number that orders as `score` does, to lead a key that compares as one integer.
#[inline]
fn ordered(score: f32) -> u32 {
    let bits = score.to_bits();
    bits ^ ((bits.cast_signed() >> 31).cast_unsigned() | 1 << 31)
}
