//! Translates a test set with each of Tolmach's decoders, and prints a table.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::Parser;
use rayon::prelude::*;
use tolmach::core::split_blanks;
use tolmach::metrics::{Bleu, MetricTokenization, evaluate};
use tolmach::{DecoderKind, ParallelCorpus, Query, Translator};

/// A score this far below another is not rounding.
const MARGIN: f32 = 1e-3;

/// Compare the decoders by time, model score, search errors and BLEU.
#[derive(Parser)]
struct Arguments {
    /// A model from `tolmach train --tokenized --decoder word-stack`
    model: PathBuf,
    /// Tokenised sentences
    source: PathBuf,
    /// Their references
    target: PathBuf,
    /// Leave out sentences of more words than this
    #[arg(long, default_value_t = 20)]
    max_length: usize,
    /// The wide search's pop limit
    #[arg(long, default_value_t = 10_000)]
    wide: usize,
    /// Also search sentences of up to this many words by A*
    #[arg(long, default_value_t = 0)]
    exact: usize,
}

struct Run {
    name: String,
    seconds: f64,
    scores: Vec<f32>,
    bleu: f64,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let corpus = ParallelCorpus::open(&arguments.source, &arguments.target)?;
    let pairs =
        corpus.pairs().filter(|(source, _)| split_blanks(source).count() <= arguments.max_length);
    let (sentences, references): (Vec<&str>, Vec<&str>) = pairs.unzip();
    ensure!(!sentences.is_empty(), "no sentence is that short");
    let mut translator = Translator::open(&arguments.model)?;
    let usual = translator.search_settings().clone();
    let (mut wide, mut exact) = (usual.clone(), usual.clone());
    (wide.pop_limit, exact.exact_length) = (arguments.wide, arguments.exact);

    println!("{} sentences\n", sentences.len());
    println!(
        "| Decoder | Seconds | Mean model score | Search errors | BLEU |\n|---|---|---|---|---|"
    );
    for [stack, greedy] in [
        [DecoderKind::Stack, DecoderKind::Greedy],
        [DecoderKind::WordStack, DecoderKind::WordGreedy],
    ] {
        let mut searches =
            vec![(stack, "", &usual), (greedy, "", &usual), (stack, ", wide", &wide)];
        searches.extend(
            (stack.needs_channel() && arguments.exact > 0).then_some((stack, ", A*", &exact)),
        );
        let mut runs = Vec::new();
        for (decoder, manner, settings) in searches {
            translator.set_decoder(decoder)?;
            translator.set_search_settings(settings)?;
            runs.push(run(format!("`{decoder}`{manner}"), &translator, &sentences, &references)?);
        }
        for Run { name, seconds, scores, bleu } in &runs {
            // A search error is a sentence for which another search did better under the same model.
            let is_beaten =
                |&line: &usize| runs.iter().any(|other| other.scores[line] > scores[line] + MARGIN);
            let errors =
                100.0 * (0..scores.len()).filter(is_beaten).count() as f64 / scores.len() as f64;
            let mean = scores.iter().copied().map(f64::from).sum::<f64>() / scores.len() as f64;
            println!("| {name} | {seconds:.2} | {mean:.3} | {errors:.1}% | {bleu:.2} |");
        }
    }
    Ok(())
}

fn run(
    name: String,
    translator: &Translator,
    sentences: &[&str],
    references: &[&str],
) -> Result<Run> {
    let started = Instant::now();
    let answers = sentences
        .par_iter()
        .with_max_len(1)
        .map(|sentence| translator.answer(&Query::new(sentence)));
    let answers: Vec<_> = answers.collect::<Result<_, _>>()?;
    let seconds = started.elapsed().as_secs_f64();
    let (texts, scores): (Vec<&str>, _) =
        answers.iter().map(|answer| (&*answer.texts[0], answer.translations[0].score)).unzip();
    let bleu = evaluate(&Bleu::new(MetricTokenization::None), &texts, &[references])?.score;
    Ok(Run { name, seconds, scores, bleu })
}
