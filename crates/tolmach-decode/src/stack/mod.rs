//! The phrase-based stack decoder (Koehn, Och and Marcu, 2003), with cube pruning.

mod cubes;
mod graph;
mod n_best;
mod ranked;

use std::{fmt, sync::Arc};

use tolmach_core::{Decoder, PhraseTable, Request, Translation, Weights};

use crate::model::Model;
use crate::options::{Matches, Options};
use crate::rules::RuleCache;
use crate::{Error, FeatureSet, SearchSettings};
use graph::Graph;

/// Builds translations from left to right, keeping the most promising for each number of source
/// words covered. Unknown words are copied.
///
/// One decoder serves any number of threads, and its results do not depend on them.
pub struct StackDecoder {
    model: Model,
    cache: RuleCache,
    settings: SearchSettings,
}

impl StackDecoder {
    /// A decoder for this model. Features that `weights` leaves out have their default weights.
    pub fn new(
        table: Arc<dyn PhraseTable>,
        features: FeatureSet,
        weights: &Weights,
        settings: &SearchSettings,
    ) -> Result<Self, Error> {
        settings.check()?;
        let cache = RuleCache::new(settings.table_limit);
        Ok(Self { model: Model::new(table, features, weights)?, cache, settings: settings.clone() })
    }

    /// The limits of its search.
    pub fn settings(&self) -> &SearchSettings {
        &self.settings
    }
}

impl Decoder for StackDecoder {
    fn weights(&self) -> &Weights {
        &self.model.weights
    }

    fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
        let matches = Matches::find(&self.model, &self.cache, request.tokens);
        let options = Options::new(&matches);
        let mut graph = Graph::new(&options, self.model.scorers(request, &options.all));
        let best = cubes::search(&mut graph, &self.settings);
        let paths = n_best::best_paths(&graph, best, request.n_best);
        let translate = |path: &Vec<usize>| {
            let steps = graph.steps(path);
            self.model.translation(&matches.source, &steps, &mut graph.scorers)
        };
        let mut translations: Vec<Translation> = paths.iter().map(translate).collect();
        // Scoring afresh rounds differently from the search.
        translations.sort_by(|a, b| b.score.total_cmp(&a.score));
        translations
    }
}

impl fmt::Debug for StackDecoder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("StackDecoder")
            .field("weights", self.weights())
            .field("settings", &self.settings)
            .finish()
    }
}
