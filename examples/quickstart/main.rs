//! Trains a translator, translates sentences that it has not seen, and scores them.
//!
//! ```sh
//! cargo run --release --example quickstart                     # the bundled sample
//! cargo run --release --example quickstart -- text.fr text.en  # your own two files
//! ```

use std::process::ExitCode;

use tolmach::metrics::{Bleu, evaluate};
use tolmach::{Monitor, ParallelCorpus, Trainer};

/// Model-written French and English sentences, with a tab between them.
const SAMPLE: &str = include_str!("sample.tsv");

fn main() -> ExitCode {
    quickstart().map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

fn quickstart() -> Result<(), Box<dyn std::error::Error>> {
    let files = Vec::from_iter(std::env::args_os().skip(1));
    let corpus = match &files[..] {
        [] => ParallelCorpus::from_pairs(SAMPLE.lines().filter_map(|line| line.split_once('\t'))),
        [source, target] => ParallelCorpus::open(source, target)?,
        _ => return Err("give a source file and a target file, or no arguments".into()),
    };

    // Hold out one pair in twenty, but at most 500, and train on none with the same source.
    let spacing = corpus.len().div_ceil(500).max(20);
    let (sources, references): (Vec<&str>, Vec<&str>) = corpus.pairs().step_by(spacing).unzip();
    let training =
        ParallelCorpus::from_pairs(corpus.pairs().filter(|(source, _)| !sources.contains(source)));

    let translator = Trainer::default().train(&training)?;
    println!(
        "Learned {} phrase pairs from {} sentence pairs.\n",
        translator.table().len(),
        training.len()
    );

    let translations = translator.translate_all(&sources, &Monitor::default())?;
    for ((source, translation), reference) in
        sources.iter().zip(&translations).zip(&references).take(6)
    {
        println!("source     {source}\ntolmach    {translation}\nreference  {reference}\n");
    }

    let bleu = evaluate(&Bleu::default(), &translations, &[references])?;
    println!("BLEU on {} unseen sentences: {:.1}", sources.len(), bleu.score);
    if files.is_empty() {
        println!(
            "The sample is a toy, whose test sentences only recombine words from the others.\n\
             On real text, expect a BLEU of 20 to 40."
        );
    }
    Ok(())
}
