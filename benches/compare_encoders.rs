//! Runs an encoder with Tolmach, PyTorch and ONNX Runtime, and compares their times and values.

mod turns;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use tolmach::encoder::{Encoder, EncoderSettings};

/// Time the way from words to word vectors, with the model already loaded.
#[derive(Parser)]
struct Arguments {
    /// The model's folder, with the tokenizer_config.json that transformers needs
    model: PathBuf,
    /// Tokenised sentences, each of which fits the model's positions
    text: PathBuf,
    /// How many layers to run
    #[arg(long, default_value = "8")]
    layers: usize,
    /// A Python that has torch, transformers, onnx and onnxruntime
    #[arg(long, default_value = "python3")]
    python: PathBuf,
    /// Runs of each, in turns, of which the median time counts
    #[arg(long, default_value = "3")]
    runs: NonZeroUsize,
}

fn main() -> Result<()> {
    let (arguments, folder) = (Arguments::parse(), tempfile::tempdir()?);
    let text = std::fs::read_to_string(&arguments.text)?;
    let words = Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split_whitespace())));
    let sentences = Vec::from_iter(words.iter().map(Vec::as_slice));
    let mut settings = EncoderSettings::default();
    settings.layers = Some(arguments.layers);
    let encoder = Encoder::open(&arguments.model, &settings)?;

    let run = |&runtime: &&str| -> Result<(f64, Vec<f32>)> {
        if runtime == "tolmach" {
            let started = Instant::now();
            let vectors = encoder.word_vectors(&sentences);
            return Ok((started.elapsed().as_secs_f64(), vectors.concat()));
        }
        let mut peer = Command::new(&arguments.python);
        peer.args(["-c", include_str!("encoder_peers.py"), runtime]);
        peer.args([&arguments.model, &arguments.text]).arg(folder.path());
        let output =
            peer.arg(arguments.layers.to_string()).output().context("cannot run Python")?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let bytes = std::fs::read(folder.path().join("vectors"))?;
        let values = bytes.as_chunks().0.iter().copied().map(f32::from_ne_bytes).collect();
        Ok((std::fs::read_to_string(folder.path().join("seconds"))?.parse()?, values))
    };
    let runtimes = ["tolmach", "pytorch", "onnxruntime"];
    let medians = turns::medians(arguments.runs, &runtimes, run, |(seconds, _)| *seconds)?;
    println!(
        "| Runtime | Seconds | Time against Tolmach | Greatest difference |\n|---|---|---|---|"
    );
    let (our_seconds, ours) = &medians[0];
    for (runtime, (seconds, values)) in runtimes.iter().zip(&medians) {
        ensure!(values.len() == ours.len(), "{runtime} gave another number of values");
        let difference = values.iter().zip(ours).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        println!("| {runtime} | {seconds:.2} | {:.2} | {difference:.0e} |", seconds / our_seconds);
    }
    Ok(())
}
