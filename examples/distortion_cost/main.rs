//! Reruns "Improved Models of Distortion Cost for Statistical Machine Translation" (Green, Galley
//! and Manning, 2010), and prints its Tables 1 to 4.
//!
//! ```sh
//! cargo run --release --example distortion_cost    # the bundled sample, which is too small to tell
//! cargo run --release --example distortion_cost -- train.ja train.en dev.ja dev.en test.ja test.en
//! ```
//!
//! As in the paper, phrases come from intersected links. `--as-in-paper` also prunes the language
//! model, drops unknown words, and tunes by downhill simplex, which takes far longer.

#[path = "../experiment/mod.rs"]
mod experiment;

use std::process::ExitCode;

use experiment::{Data, Result, Scores, exit_with, settings_with};
use tolmach::Reordering::{self, Counts, Discriminative, Future, Hierarchical, Linear, Polynomial};
use tolmach::align::Symmetrization;
use tolmach::decode::UnknownWords;
use tolmach::reorder::Template;
use tolmach::tune::Optimizer;
use tolmach::{ReorderingSettings, Trainer, TrainingSettings};

const LIMITS: [usize; 2] = [5, 15];

/// A name, the reordering models, and any other setting.
type System = (&'static str, &'static [Reordering], fn(&mut ReorderingSettings));

/// The first is the baseline. The last is one that the paper only suggests.
const SYSTEMS: [System; 8] = [
    ("Linear", &[Linear], |_| ()),
    ("Degree 1.5", &[Polynomial], |settings| settings.degree = 1.5),
    ("Degree 2", &[Polynomial], |settings| settings.degree = 2.0),
    ("Counts", &[Counts], |_| ()),
    ("Lex", &[Linear, Hierarchical], |_| ()),
    ("Future", &[Future], |_| ()),
    ("Discrim+Future", &[Future, Discriminative], |_| ()),
    ("The same with context", &[Future, Discriminative], |settings| {
        settings.discriminative.templates.extend(Template::CONTEXT)
    }),
];

fn main() -> ExitCode {
    exit_with(rerun())
}

fn rerun() -> Result<()> {
    let (flags, files): (Vec<String>, _) =
        std::env::args().skip(1).partition(|word| word == "--as-in-paper");
    let data = Data::open(&files)?;
    let mut results: Vec<(&str, Vec<Scores>)> = Vec::new();
    for (name, models, adjust) in SYSTEMS {
        eprintln!("Training and tuning {name}");
        let mut settings = settings_with(models);
        adjust(&mut settings.reordering);
        settings.aligner.links.threshold = None;
        settings.aligner.links.symmetrization = Some(Symmetrization::Intersection);
        if !flags.is_empty() {
            follow_the_paper(&mut settings);
        }
        let mut translator = Trainer::new(settings.clone()).train(&data.training)?;
        let at_limit = |limit: usize| {
            settings.search.distortion_limit = limit;
            translator.set_search_settings(&settings.search)?;
            data.score(&mut translator, &settings)
        };
        results.push((name, LIMITS.into_iter().map(at_limit).collect::<Result<_>>()?));
    }

    let baseline = &results[0].1;
    println!("Tables 1 and 2: development BLEU\n\n| System | Limit 5 | Limit 15 |\n|---|---|---|");
    for (name, scores) in &results {
        println!("| {name} | {:.2} | {:.2} |", scores[0].development, scores[1].development);
    }
    println!("\nTables 3 and 4: test BLEU\n\n| System | Limit 5 | Limit 15 |\n|---|---|---|");
    println!("| {} | {:.2} | {:.2} |", results[0].0, baseline[0].test, baseline[1].test);
    for (name, scores) in &results[1..] {
        let [low, high] = [0, 1].map(|limit| scores[limit].test_against(&baseline[limit]));
        println!("| {name} | {} | {} |", low?, high?);
    }
    Ok(())
}

fn follow_the_paper(settings: &mut TrainingSettings) {
    settings.language_model.prune = vec![0, 0, 1, 2, 2];
    settings.search.unknown_words = UnknownWords::Drop;
    settings.tuning.optimizer = Optimizer::Simplex;
    (settings.tuning.restarts, settings.tuning.n_best) = (20, 300);
}
