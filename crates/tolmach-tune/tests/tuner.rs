//! Tuning a toy decoder, which ranks a fixed list of candidates for each sentence.

use std::sync::Arc;

use tolmach_core::*;
use tolmach_tune::{Error, Example, Optimizer, Tuned, Tuner, TuningSettings};

const OPTIMIZERS: &[Optimizer] = &[
    Optimizer::Mira,
    Optimizer::Mert,
    #[cfg(feature = "simplex")]
    Optimizer::Simplex,
];

/// The weights under which each sentence's reference wins.
const TRUTH: [f32; 4] = [0.5, -0.3, 0.2, 0.0];

/// Features by sentence and candidate. A sentence's one token is its number, and so is a candidate's.
struct Ranker(Arc<Vec<Vec<Vec<f32>>>>, Weights);

impl Ranker {
    fn new() -> Self {
        let value = |n: u64| (n.pow(3).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48) as f32 / 20_000.0;
        let features = |candidate: u64| (0..4).map(|index| value(4 * candidate + index)).collect();
        let lists =
            (0..80).map(|sentence| (0..12).map(|rank| features(12 * sentence + rank)).collect());
        let mut weights = Weights::default();
        weights.set("pair", [0.3, 0.3]);
        weights.set("single", [0.4]);
        weights.set("untunable", [0.001]);
        Self(Arc::new(lists.collect()), weights)
    }

    fn examples(&self) -> Vec<Example> {
        let oracle = self.reweighted(&TRUTH);
        let example = |sentence: usize| {
            let best =
                oracle.decode(&Request::new(&[&sentence.to_string()])).remove(0).tokens.concat();
            Example::new([sentence.to_string()], ["another reference".to_owned(), best])
        };
        (0..self.0.len()).map(example).collect()
    }
}

impl Decoder for Ranker {
    fn weights(&self) -> &Weights {
        &self.1
    }

    fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
        let translation = |(number, features): (usize, &Vec<f32>)| {
            let mut one = Translation::default();
            (one.tokens, one.score, one.features) =
                (vec![number.to_string()], self.1.dot(features), features.clone());
            one
        };
        let sentence: usize = request.tokens[0].parse().unwrap();
        let mut all = Vec::from_iter(self.0[sentence].iter().enumerate().map(translation));
        all.sort_by(|a, b| b.score.total_cmp(&a.score));
        all.truncate(request.n_best);
        all
    }
}

impl Tunable for Ranker {
    fn is_tunable(&self, feature: &str) -> bool {
        feature != "untunable"
    }

    fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable> {
        Box::new(Self(Arc::clone(&self.0), self.1.with_values(values)))
    }
}

/// The percentage of translations that equal no reference, so that lower is better.
struct Misses;

struct References(Vec<String>);

impl Metric for Misses {
    fn name(&self) -> &str {
        "misses"
    }

    fn signature(&self, _: usize) -> String {
        String::new()
    }

    fn higher_is_better(&self) -> bool {
        false
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        Box::new(References(references.iter().map(|&text| text.to_owned()).collect()))
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        100.0 * statistics[0] / statistics[1]
    }
}

impl SentenceScorer for References {
    fn statistics(&self, hypothesis: &str) -> Statistics {
        vec![f64::from(self.0.iter().all(|text| text != hypothesis)), 1.0].into()
    }
}

fn tune(
    decoder: &dyn Tunable,
    examples: &[Example],
    edit: impl FnOnce(&mut TuningSettings),
) -> Result<Tuned, Error> {
    let mut settings = TuningSettings::default();
    settings.n_best = 4;
    edit(&mut settings);
    Tuner::new(settings, &Misses).tune(decoder, examples)
}

#[test]
fn each_optimiser_finds_hidden_weights_and_keeps_those_that_decoded_best() {
    let (ranker, examples) = (Ranker::new(), Ranker::new().examples());
    for &optimizer in OPTIMIZERS {
        let tuned = tune(&ranker, &examples, |settings| settings.optimizer = optimizer).unwrap();
        assert!(tuned.history[0] > 50.0 && tuned.score <= 5.0, "{optimizer:?}: {tuned:?}");
        assert_eq!(tuned.score, tuned.history.iter().copied().fold(f64::MAX, f64::min));
        assert_eq!(tuned.weights.get("untunable"), Some(&[0.001][..]));
        let kept = ranker.reweighted(&Vec::from_iter(tuned.weights.values()));
        assert_eq!(
            tune(&*kept, &examples, |settings| settings.rounds = 0).unwrap().history,
            [tuned.score]
        );
    }
}

#[test]
fn weights_that_cannot_be_bettered_are_kept() {
    let (perfect, examples) = (Ranker::new().reweighted(&TRUTH), Ranker::new().examples());
    for &optimizer in OPTIMIZERS {
        let tuned = tune(&*perfect, &examples, |settings| settings.optimizer = optimizer).unwrap();
        assert_eq!((&tuned.weights, tuned.score), (perfect.weights(), 0.0));
    }
}

#[test]
fn the_seed_decides_the_weights_and_the_threads_do_not() {
    let (ranker, examples) = (Ranker::new(), Ranker::new().examples());
    for &optimizer in OPTIMIZERS {
        let run = |threads, seed| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let choose = |settings: &mut TuningSettings| {
                (settings.optimizer, settings.seed) = (optimizer, seed)
            };
            pool.install(|| tune(&ranker, &examples, choose)).unwrap()
        };
        assert_eq!(run(1, 7), run(3, 7));
        assert_ne!(run(1, 7).weights, run(1, 8).weights, "{optimizer:?}");
    }
}

#[test]
fn fixed_weights_stay() {
    let (ranker, examples) = (Ranker::new(), Ranker::new().examples());
    for &optimizer in OPTIMIZERS {
        for (fixed, value) in [("single", &[0.4][..]), ("pair", &[0.3, 0.3])] {
            let choose = |settings: &mut TuningSettings| {
                (settings.optimizer, settings.fixed) = (optimizer, vec![fixed.into()])
            };
            let tuned = tune(&ranker, &examples, choose).unwrap();
            assert_eq!(tuned.weights.get(fixed), Some(value));
            assert!(tuned.score < tuned.history[0], "{optimizer:?}, {fixed}: {tuned:?}");
        }
    }
    let typo = tune(&ranker, &examples, |settings| settings.fixed.push("typo".into()));
    assert!(typo.unwrap_err().to_string().contains("`typo`"));
}

#[test]
fn examples_with_an_empty_side_are_passed_over() {
    let (ranker, examples) = (Ranker::new(), Ranker::new().examples());
    let empty = [Example::new([""; 0], ["1"]), Example::new(["1"], [" "])];
    let mixed = tune(&ranker, &[&empty[..], &examples].concat(), |_| ()).unwrap();
    assert_eq!(mixed, tune(&ranker, &examples, |_| ()).unwrap());
    assert!(matches!(tune(&ranker, &empty, |_| ()), Err(Error::NoExamples)));
}

#[test]
#[cfg(not(feature = "simplex"))]
fn simplex_names_the_missing_feature() {
    let mut settings = TuningSettings::default();
    settings.optimizer = Optimizer::Simplex;
    assert!(settings.check().unwrap_err().to_string().contains("feature `simplex`"));
}
