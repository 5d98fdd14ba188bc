//! Loads a learning server from many clients, and compares its throughput with the command's.

#[path = "../crates/tolmach-server/tests/server/client.rs"]
mod client;
#[allow(dead_code, reason = "only times are needed here")]
mod process;

use std::fs;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use serde_json::json;
use tolmach::ParallelCorpus;

use client::{Client, Served};

/// Each round translates new sentences, one a request, and teaches the corpus's last pairs. The clients
/// run on the same machine. Linux only.
#[derive(Parser)]
struct Arguments {
    /// A model from `tolmach train --updatable` that records its languages. It is copied first
    model: PathBuf,
    source: PathBuf,
    target: PathBuf,
    /// The tolmach command
    #[arg(long, default_value = "target/release/tolmach")]
    tolmach: PathBuf,
    #[arg(long, default_value = "64")]
    clients: usize,
    #[arg(long, default_value = "5")]
    rounds: usize,
    /// The sentences to translate in each round
    #[arg(long, default_value = "4000")]
    sentences: usize,
    /// The pairs to teach in each round. They are the same each time, so that the model stops growing
    #[arg(long, default_value = "1000")]
    pairs: usize,
}

fn main() -> Result<()> {
    let (arguments, folder) = (Arguments::parse(), tempfile::tempdir()?);
    let corpus = ParallelCorpus::open(&arguments.source, &arguments.target)?;
    let is_usable =
        |(source, target): &(&str, &str)| !source.trim().is_empty() && !target.trim().is_empty();
    let pairs = Vec::from_iter(corpus.pairs().filter(is_usable));
    let needed = arguments.rounds * arguments.sentences + arguments.pairs;
    ensure!(arguments.sentences > 0 && pairs.len() >= needed, "the corpus needs {needed} pairs");
    let (unseen, taught) = pairs.split_at(pairs.len() - arguments.pairs);
    for name in ["model", "untaught"] {
        fs::copy(&arguments.model, folder.path().join(name))?;
    }
    let mut command = Command::new(&arguments.tolmach);
    let server =
        Served::start(command.arg("serve").arg(folder.path().join("model")).arg("--learn"))?;

    println!("Sentences a second. The command's time leaves out opening the model.\n");
    println!(
        "| Round | Server | MB | Command, same model | Ratio | Command, untaught model | Ratio |"
    );
    println!("|---|---|---|---|---|---|---|");
    for (round, batch) in (1..=arguments.rounds).zip(unseen.chunks(arguments.sentences)) {
        let sentences = Vec::from_iter(batch.iter().map(|(source, _)| *source));
        let served =
            sentences.len() as f64 / load(server.address, &sentences, taught, arguments.clients)?;
        fs::write(folder.path().join("text"), sentences.join("\n"))?;
        fs::write(folder.path().join("empty"), "")?;
        let speed = |model: &str| {
            let run = |text: &str| {
                let words = format!("translate -m {model} {text} --format text");
                process::measure(&arguments.tolmach, &words, folder.path(), "output")
            };
            anyhow::Ok(sentences.len() as f64 / (run("text")?.seconds - run("empty")?.seconds))
        };
        let (same, untaught, megabytes) =
            (speed("model")?, speed("untaught")?, resident_megabytes(server.process.id())?);
        println!(
            "| {round} | {served:.0} | {megabytes:.0} | {same:.0} | {:.2} | {untaught:.0} | {:.2} |",
            served / same,
            served / untaught
        );
    }
    Ok(())
}

/// The seconds that the clients take to translate `sentences`, with `pairs` taught evenly among them.
fn load(
    address: SocketAddr,
    sentences: &[&str],
    pairs: &[(&str, &str)],
    clients: usize,
) -> Result<f64> {
    let settings = Client::connect(address)?.send("GET /frontend/settings", &[], b"")?.json();
    let [source, target] = ["source", "target"].map(|side| &settings["language"][side]["code"]);
    let (next, started) = (AtomicUsize::new(0), Instant::now());
    let work = || {
        let mut client = Client::connect(address)?;
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(sentence) = sentences.get(index) else { return anyhow::Ok(()) };
            let [first, end] = [index, index + 1].map(|at| at * pairs.len() / sentences.len());
            let suggestions = pairs[first..end].iter().map(|&(q, s)| ("/suggest", q, Some(s)));
            for (path, q, s) in [("/translate", *sentence, None)].into_iter().chain(suggestions) {
                let answer = client
                    .post(path, &json!({"q": q, "s": s, "source": source, "target": target}))?;
                ensure!(answer.status == 200, "{path}: {}", answer.json());
            }
        }
    };
    std::thread::scope(|scope| {
        let threads = Vec::from_iter((0..clients).map(|_| scope.spawn(work)));
        threads
            .into_iter()
            .try_for_each(|thread| thread.join().ok().context("a client panicked")?)
    })?;
    Ok(started.elapsed().as_secs_f64())
}

fn resident_megabytes(process: u32) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.strip_suffix("kB"));
    Ok(kibibytes.context("no VmRSS")?.trim().parse::<f64>()? * 1024.0 / 1e6)
}
