//! Reruns the paper on jump probabilities: its tables of perplexity, and then what it only proposes,
//! its models in a decoder in place of a fixed Gaussian.
//!
//! ```sh
//! cargo run --release --example jump_probabilities    # the bundled sample, which is too small to tell
//! cargo run --release --example jump_probabilities -- data/europarl:fr-en --plots plots
//! ```

#[path = "../experiment/mod.rs"]
mod experiment;
mod perplexity;

use std::process::ExitCode;

use experiment::data::Data;
use experiment::runs::{Runs, bleu};
use experiment::table::Table;
use experiment::{Experiment, Result, exit_with, tokenized};
use perplexity::MODELS;
use tolmach::Reordering::{Future, Gaussian, Jump};
use tolmach::align::{AlignerTrainer, Direction, LinkSettings};
use tolmach::core::{Alignment, BlankTokenizer};
use tolmach::metrics::{Meteor, MetricTokenization};
use tolmach::reorder::{JumpSettings, JumpSmoothing};
use tolmach::{Monitor, Recipe, Trainer, train_aligner};

fn main() -> ExitCode {
    exit_with(rerun())
}

fn rerun() -> Result<()> {
    let experiment = Experiment::from_arguments()?;
    for data in &experiment.corpora {
        println!("# {}\n", data.name);
        let (bitext, monitor) = (data.training.tokenize(&BlankTokenizer), &Monitor::default());
        let trainer = AlignerTrainer::new(Recipe::JumpProbabilities.settings().aligner);
        let mut aligner = train_aligner(trainer, &bitext)?;
        let links = aligner.align_all(&bitext, monitor)?;

        // The paper counts the likeliest links of one direction.
        let mut forward = LinkSettings::default();
        forward.direction = Direction::Forward;
        aligner.set_link_settings(forward)?;
        perplexity::report(
            &experiment,
            &data.name,
            &bitext,
            &aligner.align_all(&bitext, monitor)?,
        )?;
        in_a_decoder(&experiment, data, &links)?;
    }
    Ok(())
}

fn in_a_decoder(experiment: &Experiment, data: &Data, links: &[Alignment]) -> Result<()> {
    let mut systems = vec![("Gaussian".to_owned(), vec![Gaussian], JumpSettings::default())];
    for (number, conditions) in (1..).zip(MODELS) {
        let smoothed = JumpSettings::new(JumpSmoothing::LineSearch, &[conditions]);
        systems.push((format!("Model {number}"), vec![Jump], smoothed));
    }
    systems.push(("Our default jump model".to_owned(), vec![Jump], JumpSettings::default()));
    systems.push(("Distance between phrases".to_owned(), vec![Future], JumpSettings::default()));

    let (mut results, mut meteor) = (Vec::<(String, Runs)>::new(), Meteor::default());
    meteor.tokenization = MetricTokenization::None;
    for (name, models, jump) in systems.into_iter().filter(|system| experiment.wants(&system.0)) {
        let mut settings = tokenized(Recipe::JumpProbabilities);
        (settings.reordering.models, settings.reordering.jump) = (models, jump);
        let trainer = Trainer::new(settings.clone()).with_alignments(links.to_vec());
        let runs =
            experiment.tuned(data, &name, &mut trainer.train(&data.training)?, &settings.tuning)?;
        results.push((name, runs));
    }
    let mut table =
        Table::new("Section 5: each as the only reordering model of a decoder", "Model");
    for (name, runs) in &results {
        table.set(name, "BLEU", runs.against(&results[0].1, &bleu())?);
        table.set(name, "METEOR", runs.against(&results[0].1, &meteor)?);
    }
    println!("{table}");
    Ok(())
}
