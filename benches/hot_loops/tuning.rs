//! One round of each optimiser on stored 100-best lists, per sentence. It includes scoring the lists.

use std::cell::LazyCell;
use std::collections::HashMap;
use std::sync::Arc;

use criterion::Criterion;
use tolmach::core::{Decoder, Request, Translation, Tunable, Weights};
use tolmach::metrics::Bleu;
use tolmach::tune::{Example, Optimizer, Tuner, TuningSettings};

use crate::{Data, group};

/// Reranks stored n-best lists, so that the search is not timed.
struct Reranker {
    lists: Arc<HashMap<String, Vec<Translation>>>,
    weights: Weights,
}

impl Reranker {
    fn new(data: &Data) -> Self {
        let decoder = data.translator().decoder();
        let list = |line: &str| {
            let tokens = Vec::from_iter(line.split(' '));
            (line.to_owned(), decoder.decode(&Request::new(&tokens).n_best(100).distinct(true)))
        };
        let lists = Arc::new(data.test.source().iter().map(list).collect());
        Self { lists, weights: decoder.weights().clone() }
    }
}

impl Decoder for Reranker {
    fn weights(&self) -> &Weights {
        &self.weights
    }

    fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
        let mut list = self.lists[&request.tokens.join(" ")].clone();
        list.iter_mut().for_each(|one| one.score = self.weights.dot(&one.features));
        list.sort_by(|one, other| other.score.total_cmp(&one.score));
        list.truncate(request.n_best);
        list
    }
}

impl Tunable for Reranker {
    fn is_tunable(&self, _: &str) -> bool {
        true
    }

    fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable> {
        Box::new(Self { lists: Arc::clone(&self.lists), weights: self.weights.with_values(values) })
    }
}

pub(crate) fn bench(criterion: &mut Criterion, data: &Data) {
    let example = |(source, target): (&str, &str)| Example::new(source.split(' '), [target]);
    let examples = Vec::from_iter(data.test.pairs().map(example));
    let (reranker, bleu) = (LazyCell::new(|| Reranker::new(data)), Bleu::default());
    let mut group = group(criterion, "tune", examples.len());
    for (name, optimizer) in
        [("mert", Optimizer::Mert), ("mira", Optimizer::Mira), ("simplex", Optimizer::Simplex)]
    {
        let mut settings = TuningSettings::default();
        (settings.optimizer, settings.rounds) = (optimizer, 1);
        let tuner = Tuner::new(settings, &bleu);
        group.bench_function(name, |bencher| {
            let reranker = &*reranker;
            bencher.iter(|| tuner.tune(reranker, &examples).unwrap());
        });
    }
}
