//! Trains and translates with two builds of the `tolmach` command, and compares them.

mod process;
mod turns;

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Parser;
use tolmach::corpus::Lines;
use tolmach::io::{LineReader, ReadSettings};
use tolmach::metrics::{Bleu, MetricTokenization, evaluate};

use process::measure;

/// Compare this build with an earlier one, as whole processes. Memory is measured by GNU time.
#[derive(Parser)]
struct Arguments {
    /// The source and target files of the training, development and test sets
    #[arg(num_args = 6, required = true)]
    files: Vec<PathBuf>,
    /// The earlier build of the command
    #[arg(long)]
    baseline: PathBuf,
    /// The current build
    #[arg(long, default_value = "target/release/tolmach")]
    tolmach: PathBuf,
    /// The text is already tokenised, and is scored as it is
    #[arg(long)]
    tokenized: bool,
    /// Runs of each, in turns, of which the median time counts
    #[arg(long, default_value = "3")]
    runs: NonZeroUsize,
}

const FILES: [&str; 6] = ["train.src", "train.tgt", "dev.src", "dev.tgt", "test.src", "test.tgt"];

fn main() -> Result<()> {
    let (arguments, folder) = (Arguments::parse(), tempfile::tempdir()?);
    let folder = folder.path();
    for (path, name) in arguments.files.iter().zip(FILES) {
        fs::copy(path, folder.join(name)).with_context(|| path.display().to_string())?;
    }
    let builds = [("baseline", &arguments.baseline), ("current", &arguments.tolmach)];
    let time = |command: &dyn Fn(&str) -> String| {
        let run =
            |&(name, program): &(&str, &PathBuf)| measure(program, &command(name), folder, name);
        turns::medians(arguments.runs, &builds, run, |cost| cost.seconds)
    };
    let (flag, bleu) = match arguments.tokenized {
        true => (" --tokenized", Bleu::new(MetricTokenization::None)),
        false => ("", Bleu::default()),
    };
    let training = time(&|name| {
        format!("train train.src train.tgt --dev dev.src dev.tgt -o {name}.model{flag}")
    })?;
    let translating = time(&|name| format!("translate -m {name}.model test.src --threads 1"))?;

    println!("| Build | Model, MB | BLEU | Training, s | MB | Translating on one thread, s | MB |");
    println!("|---|---|---|---|---|---|---|");
    let references = read(&folder.join("test.tgt"))?;
    for (((name, _), training), translating) in builds.iter().zip(&training).zip(&translating) {
        let translations = read(&folder.join(name))?;
        let [translations, references] =
            [&translations, &references].map(|lines| Vec::from_iter(lines.iter()));
        println!(
            "| {name} | {:.1} | {:.2} | {:.1} | {:.0} | {:.2} | {:.0} |",
            fs::metadata(folder.join(format!("{name}.model")))?.len() as f64 / 1e6,
            evaluate(&bleu, &translations, &[references])?.score,
            training.seconds,
            training.megabytes,
            translating.seconds,
            translating.megabytes,
        );
    }
    println!(
        "\nThe current build takes {:.3} of the time to train, and {:.3} to translate.",
        training[1].seconds / training[0].seconds,
        translating[1].seconds / translating[0].seconds,
    );
    Ok(())
}

fn read(path: &Path) -> Result<Lines> {
    Ok(Lines::read(LineReader::open(path, &ReadSettings::default())?)?)
}
