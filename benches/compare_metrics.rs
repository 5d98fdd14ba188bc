//! Scores a test set with Tolmach and with sacreBLEU, and compares their times.

mod process;
mod turns;

use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Parser;

use process::measure;

/// Time BLEU, chrF and TER together, as whole processes. Memory is measured by GNU time.
#[derive(Parser)]
struct Arguments {
    /// Translations, one a line
    hypotheses: PathBuf,
    /// One or more files of references
    #[arg(required = true)]
    references: Vec<PathBuf>,
    /// The sacrebleu command
    #[arg(long, default_value = "sacrebleu")]
    sacrebleu: PathBuf,
    /// The tolmach command
    #[arg(long, default_value = "target/release/tolmach")]
    tolmach: PathBuf,
    /// Runs of each, in turns, of which the median time counts
    #[arg(long, default_value = "3")]
    runs: NonZeroUsize,
}

fn main() -> Result<()> {
    let (arguments, folder) = (Arguments::parse(), tempfile::tempdir()?);
    let mut names = Vec::new();
    for (number, path) in
        [&arguments.hypotheses].into_iter().chain(&arguments.references).enumerate()
    {
        names.push(format!("text{number}"));
        fs::copy(path, folder.path().join(&names[number]))
            .with_context(|| path.display().to_string())?;
    }
    let references = names[1..].join(" ");
    let programs = [
        (
            "sacreBLEU",
            &arguments.sacrebleu,
            format!("{references} -i text0 -m bleu chrf ter -f text -w 2"),
        ),
        ("Tolmach", &arguments.tolmach, format!("score text0 {references} --metric bleu,chrf,ter")),
    ];
    let medians = turns::medians(
        arguments.runs,
        &programs,
        |(name, program, flags)| measure(program, flags, folder.path(), name),
        |cost| cost.seconds,
    )?;
    println!("| Program | Seconds | MB | Speed |\n|---|---|---|---|");
    for ((name, ..), cost) in programs.iter().zip(&medians) {
        println!(
            "| {name} | {:.2} | {:.0} | {:.0} |",
            cost.seconds,
            cost.megabytes,
            medians[0].seconds / cost.seconds
        );
    }
    for (name, ..) in &programs {
        print!("\n{}", fs::read_to_string(folder.path().join(name))?);
    }
    Ok(())
}
