//! Reruns "Improved Models of Distortion Cost for Statistical Machine Translation" (Green, Galley
//! and Manning, 2010): Tables 1 to 4, Figures 1 to 5, and the likelihoods of its section 5.
//!
//! ```sh
//! cargo run --release --example distortion_cost    # the bundled sample, which is too small to tell
//! cargo run --release --example distortion_cost -- data/tanaka:ja-en --plots plots
//! ```
//!
//! Every system is `Recipe::DistortionCost` with other reordering models. It is tuned by MERT's line
//! search; `--as-in-paper` tunes by downhill simplex instead, which takes about ten times as long.

#[path = "../experiment/mod.rs"]
mod experiment;
mod figures;
mod likelihood;
mod report;

use std::process::ExitCode;

use experiment::data::{Data, first};
use experiment::runs::Runs;
use experiment::{Experiment, Result, exit_with, tokenized};
use rayon::prelude::*;
use tolmach::Reordering::{
    self, Counts, Discriminative, Future, Hierarchical, Linear, Pairwise, Polynomial,
};
use tolmach::align::Aligner;
use tolmach::core::BlankTokenizer;
use tolmach::tune::{Optimizer, TuningSettings};
use tolmach::{Monitor, Query, Recipe, ReorderingSettings, Trainer, Translator};

const LIMITS: [usize; 2] = [5, 15];

/// Search errors are counted in this many test sentences, against a search this many times as wide.
const SEARCHED_SENTENCES: usize = 200;
const WIDER: usize = 10;

/// A name, the reordering models, and any other setting.
type System = (&'static str, &'static [Reordering], fn(&mut ReorderingSettings));

/// The last is not the paper's.
const SYSTEMS: [System; 8] = [
    ("Linear", &[Linear], |_| ()),
    ("Degree 1.5", &[Polynomial], |settings| settings.degree = 1.5),
    ("Degree 2", &[Polynomial], |settings| settings.degree = 2.0),
    ("Counts", &[Counts], |_| ()),
    ("Lex", &[Linear, Hierarchical], |_| ()),
    ("Future", &[Future], |_| ()),
    ("Discrim+Future", &[Future, Discriminative], |_| ()),
    ("Pairwise+Future", &[Future, Pairwise], |_| ()),
];

/// One system on one corpus.
struct Outcome {
    system: &'static str,
    limit: usize,
    runs: Runs,
}

fn find<'a>(outcomes: &'a [Outcome], system: &str, limit: usize) -> Option<&'a Runs> {
    outcomes.iter().find(|one| (one.system, one.limit) == (system, limit)).map(|one| &one.runs)
}

fn main() -> ExitCode {
    exit_with(rerun())
}

fn rerun() -> Result<()> {
    let experiment = Experiment::from_arguments()?;
    let (mut tables, mut moves) = (report::Tables::default(), likelihood::Moves::default());
    println!("{}", figures::future_cost());
    for data in &experiment.corpora {
        let (recipe, monitor) = (tokenized(Recipe::DistortionCost), &Monitor::default());
        let bitext = data.training.tokenize(&BlankTokenizer);
        let links =
            Aligner::train(&bitext, &recipe.aligner, monitor)?.align_all(&bitext, monitor)?;
        figures::long_move(&experiment, data, &bitext, &links)?;
        moves.measure(&experiment, data, &bitext, &links)?;
        let train = |models: &[Reordering], adjust: fn(&mut ReorderingSettings)| {
            let mut settings = recipe.clone();
            settings.reordering.models = models.to_vec();
            adjust(&mut settings.reordering);
            Trainer::new(settings).with_alignments(links.clone()).train(&data.training)
        };
        let mut tuning = recipe.tuning.clone();
        if !experiment.is_as_in_paper {
            tuning = TuningSettings::default();
            (tuning.optimizer, tuning.rounds) = (Optimizer::Mert, 8);
        }

        let mut outcomes = Vec::new();
        for (system, models, adjust) in SYSTEMS {
            let name = |limit: usize| format!("{system} at {limit}");
            // The paper has the hierarchical model only at the high limit.
            let is_wanted = |&limit: &usize| {
                (system, limit) != ("Lex", LIMITS[0]) && experiment.wants(&name(limit))
            };
            if !LIMITS.iter().any(is_wanted) {
                continue;
            }
            let (mut translator, mut search) = (train(models, adjust)?, recipe.search.clone());
            for limit in LIMITS.into_iter().filter(is_wanted) {
                search.distortion_limit = limit;
                translator.set_search_settings(&search)?;
                let runs = experiment.tuned(data, &name(limit), &mut translator, &tuning)?;
                outcomes.push(Outcome { system, limit, runs });
            }
            let Some(runs) = find(&outcomes, system, LIMITS[1]) else { continue };
            tables.add_search_errors(data, system, search_errors(data, &mut translator, runs)?);
            if system == "Linear" {
                // Without the jump to the end it is the same model, so only the search differs.
                let mut future = train(&[Future], |settings| settings.end_jump = false)?;
                let errors = search_errors(data, &mut future, runs)?;
                tables.add_search_errors(data, "Linear's weights, with future cost", errors);
            }
        }
        tables.add(data, &outcomes)?;
        figures::best_gain(data, &outcomes);
    }
    tables.print();
    moves.report(&experiment)
}

/// The share of sentences for which a wider search finds a better score, under the first run's weights.
fn search_errors(data: &Data, translator: &mut Translator, runs: &Runs) -> Result<f64> {
    translator.set_weights(&runs.all[0].weights)?;
    let pairs = first(SEARCHED_SENTENCES, &data.test);
    let (sentences, mut search) =
        (Vec::from_iter(pairs.source().iter()), translator.search_settings().clone());
    let scores = |translator: &Translator| -> std::result::Result<Vec<f32>, tolmach::Error> {
        let score =
            |sentence: &&str| Ok(translator.answer(&Query::new(sentence))?.translations[0].score);
        sentences.par_iter().map(score).collect()
    };
    let usual = scores(translator)?;
    search.pop_limit *= WIDER;
    translator.set_search_settings(&search)?;
    let errors =
        scores(translator)?.into_iter().zip(usual).filter(|(wide, usual)| wide - usual > 1e-4);
    Ok(errors.count() as f64 / sentences.len() as f64)
}
