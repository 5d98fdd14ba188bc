//! Runs Tolmach and other aligners on one corpus, in turns, and prints a table.

mod process;
mod turns;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Parser;
use tolmach::ParallelCorpus;
use tolmach::align::Symmetrization;
use tolmach::core::{Alignment, GoldAlignment};
use tolmach::io::{LineReader, LinkReader, ReadSettings};
use tolmach::metrics::LinkScores;

/// Time whole aligners on a tokenised corpus, in both directions. Memory is measured by GNU time.
#[derive(Parser)]
struct Arguments {
    /// The source side
    source: PathBuf,
    /// The target side
    target: PathBuf,
    /// Reference links for the first lines
    gold: PathBuf,
    /// The tolmach command
    #[arg(long, default_value = "target/release/tolmach")]
    tolmach: PathBuf,
    /// Tolmach's models to run
    #[arg(long, value_delimiter = ',', default_value = "joint,diagonal")]
    models: Vec<String>,
    /// The eflomal-align command
    #[arg(long)]
    eflomal: Option<PathBuf>,
    /// The fast_align command
    #[arg(long)]
    fast_align: Option<PathBuf>,
    /// Runs of each aligner, of which the median time counts
    #[arg(long, default_value = "1")]
    runs: std::num::NonZeroUsize,
}

/// An aligner's runs, each with its arguments and the file for its standard output.
struct Contender<'a> {
    name: String,
    program: &'a Path,
    steps: Vec<(String, &'static str)>,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    // Everyone reads plain text.
    let corpus = ParallelCorpus::open(&arguments.source, &arguments.target)?;
    let write = |name: &str, line: fn((&str, &str)) -> String| {
        fs::write(folder.join(name), corpus.pairs().map(line).collect::<String>())
    };
    write("source", |(source, _)| format!("{source}\n"))?;
    write("target", |(_, target)| format!("{target}\n"))?;
    write("both", |(source, target)| format!("{source} ||| {target}\n"))?;
    let gold = read_links(&arguments.gold, usize::MAX)?;

    let row = |contender: &Contender<'_>| {
        let cost = run(contender, folder)?;
        Ok((contender.name.clone(), error_rates(folder, &gold)?, cost))
    };
    let rows =
        turns::medians(arguments.runs, &contenders(&arguments), row, |(.., (seconds, _))| {
            *seconds
        })?;
    let peers = &rows[arguments.models.len()..];
    let against: String =
        peers.iter().map(|(name, ..)| format!(" Speed against {name} |")).collect();
    println!(
        "| Aligner | AER | Seconds | MB |{against}\n|---|---|---|---|{}",
        "---|".repeat(peers.len())
    );
    for (name, error_rates, (seconds, megabytes)) in &rows {
        let ratios: String =
            peers.iter().map(|(.., (theirs, _))| format!(" {:.1} |", theirs / seconds)).collect();
        println!("| {name} | {error_rates} | {seconds:.2} | {megabytes:.0} |{ratios}");
    }
    Ok(())
}

fn contenders(arguments: &Arguments) -> Vec<Contender<'_>> {
    let ours = arguments.models.iter().map(|model| Contender {
        name: format!("tolmach {model}"),
        program: &arguments.tolmach,
        steps: vec![(format!("align source target --model {model}"), "links")],
    });
    let eflomal = arguments.eflomal.iter().map(|program| Contender {
        name: "eflomal".to_owned(),
        program,
        steps: vec![("-s source -t target -f forward -r reverse --overwrite".to_owned(), "log")],
    });
    let fast_align = arguments.fast_align.iter().map(|program| Contender {
        name: "fast_align".to_owned(),
        program,
        steps: vec![
            ("-i both -d -o -v".to_owned(), "forward"),
            ("-i both -d -o -v -r".to_owned(), "reverse"),
        ],
    });
    ours.chain(eflomal).chain(fast_align).collect()
}

/// The seconds of all steps, and the peak megabytes of any.
fn run(contender: &Contender<'_>, folder: &Path) -> Result<(f64, f64)> {
    let (mut seconds, mut megabytes) = (0.0, 0.0);
    for (arguments, output) in &contender.steps {
        let cost = process::measure(contender.program, arguments, folder, output)?;
        (seconds, megabytes) = (seconds + cost.seconds, cost.megabytes.max(megabytes));
    }
    Ok((seconds, megabytes))
}

/// Scores and removes the last run's links. Two directions are combined in both usual ways.
fn error_rates(folder: &Path, gold: &[GoldAlignment]) -> Result<String> {
    let take = |name: &str| -> Result<Vec<Alignment>> {
        let links = read_links(&folder.join(name), gold.len())?;
        ensure!(links.len() == gold.len(), "there are fewer lines of links than of references");
        fs::remove_file(folder.join(name))?;
        Ok(links.iter().map(|links| links.possible().clone()).collect())
    };
    let score = |links: Vec<Alignment>| {
        100.0
            * links
                .iter()
                .zip(gold)
                .map(|(links, gold)| LinkScores::new(links, gold))
                .sum::<LinkScores>()
                .error_rate()
    };
    if folder.join("links").exists() {
        return Ok(format!("{:.1}", score(take("links")?)));
    }
    let (forward, reverse) = (take("forward")?, take("reverse")?);
    let [grown, shared] =
        [Symmetrization::GrowDiagFinalAnd, Symmetrization::Intersection].map(|method| {
            score(
                forward
                    .iter()
                    .zip(&reverse)
                    .map(|(forward, reverse)| method.apply(forward, reverse))
                    .collect(),
            )
        });
    Ok(format!("{grown:.1} (intersection {shared:.1})"))
}

fn read_links(path: &Path, most: usize) -> Result<Vec<GoldAlignment>> {
    let records = LinkReader::new(LineReader::open(path, &ReadSettings::default())?)?;
    records.take(most).map(|record| Ok(record?.links)).collect()
}
