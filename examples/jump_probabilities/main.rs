//! Reruns the paper on jump probabilities: its tables of perplexity, and then what it only proposes,
//! a jump model in the decoder in place of a fixed Gaussian.
//!
//! ```sh
//! cargo run --release --example jump_probabilities    # the bundled sample, which is too small to tell
//! cargo run --release --example jump_probabilities -- train.fr train.en dev.fr dev.en test.fr test.en
//! ```

#[path = "../experiment/mod.rs"]
mod experiment;

use std::process::ExitCode;

use experiment::{Data, Result, exit_with, settings_with};
use tolmach::Reordering::{self, Future, Gaussian, Jump};
use tolmach::align::{AlignerSettings, AlignerTrainer, Direction, Model};
use tolmach::core::BlankTokenizer;
use tolmach::{Monitor, Trainer, study_jumps, train_aligner};

/// The first is the baseline.
const SYSTEMS: [&[Reordering]; 4] = [&[Gaussian], &[Jump], &[Future], &[Future, Jump]];

fn main() -> ExitCode {
    exit_with(rerun())
}

fn rerun() -> Result<()> {
    let data = Data::open(&Vec::from_iter(std::env::args().skip(1)))?;
    let (bitext, monitor) = (data.training.tokenize(&BlankTokenizer), Monitor::default());

    // The paper counts the likeliest links of Model 4, in one direction.
    let mut settings = AlignerSettings::for_model(Model::Ibm4);
    settings.links.direction = Direction::Forward;
    let links =
        train_aligner(AlignerTrainer::new(settings), &bitext)?.align_all(&bitext, &monitor)?;
    println!("{}\n", study_jumps(&bitext, &links, 50, None, &monitor)?);

    println!("| Reordering | Development BLEU | Test BLEU |\n|---|---|---|");
    let mut baseline = None;
    for models in SYSTEMS {
        let settings = settings_with(models);
        let scores =
            data.score(&mut Trainer::new(settings.clone()).train(&data.training)?, &settings)?;
        let test = match &baseline {
            Some(baseline) => scores.test_against(baseline)?,
            None => format!("{:.2}", scores.test),
        };
        println!("| {models:?} | {:.2} | {test} |", scores.development);
        baseline.get_or_insert(scores);
    }
    Ok(())
}
