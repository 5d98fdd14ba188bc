//! Simulates post-editing with an updatable model, and times learning against translating.

mod chart;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use clap::{Args, Parser};
use tolmach::document::{Message, Scanner};
use tolmach::metrics::{Bleu, MetricTokenization, evaluate};
use tolmach::{Monitor, ParallelCorpus, Translator};

use chart::Point;

#[derive(Parser)]
enum Arguments {
    /// Translate each sentence and then learn its reference. BLEU is without tags
    PostEdit {
        #[command(flatten)]
        data: Data,
        /// Draw the BLEU of the sentences so far
        #[arg(long, value_name = "FILE")]
        svg: Option<PathBuf>,
    },
    /// Learn the pairs in blocks. Before each, translate some of its sentences on one thread
    Cost {
        #[command(flatten)]
        data: Data,
        /// The pairs in a block
        #[arg(long, default_value = "10000")]
        block: usize,
    },
}

#[derive(Args)]
struct Data {
    /// A model from `tolmach train --updatable`
    model: PathBuf,
    source: PathBuf,
    target: PathBuf,
}

/// How many sentences of a block are translated.
const TRANSLATED: usize = 300;

fn main() -> Result<()> {
    match Arguments::parse() {
        Arguments::PostEdit { data, svg } => post_edit(&data, svg.as_deref()),
        Arguments::Cost { data, block } => {
            rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
            cost(&data, block.max(1))
        }
    }
}

fn post_edit(data: &Data, svg: Option<&Path>) -> Result<()> {
    let corpus = ParallelCorpus::open(&data.source, &data.target)?;
    let (translator, sources) =
        (Translator::open(&data.model)?, Vec::from_iter(corpus.source().iter()));
    let fixed = translator.translate_all(&sources, &Monitor::default())?;
    let mut edited = Vec::new();
    for (source, target) in corpus.pairs() {
        edited.push(translator.translate(source)?);
        translator.learn(source, target)?;
    }

    let is_raw = translator.tokenization().is_for_prose();
    let bleu = if is_raw { Bleu::default() } else { Bleu::new(MetricTokenization::None) };
    let plain = |line: &str| match is_raw {
        true => Scanner::default().scan(&Message::from(line), &|_| false).text().to_owned(),
        false => line.to_owned(),
    };
    let references = Vec::from_iter(corpus.target().iter().map(plain));
    let curve = |lines: &[String]| -> Result<Vec<Point>> {
        let lines = Vec::from_iter(lines.iter().map(|line| plain(line)));
        let doubling = (0..).map(|step| 25 << step).take_while(|&count| count < lines.len());
        let point = |count: usize| {
            let [lines, references] = [&lines, &references]
                .map(|all| Vec::from_iter(all[..count].iter().map(String::as_str)));
            let score = evaluate(&bleu, &lines, &[references])?.score;
            Ok(Point { label: format!("{score:.1}"), cost: count as f64, score })
        };
        doubling.chain([lines.len()]).map(point).collect()
    };
    let curves = [("learning each reference", curve(&edited)?), ("static", curve(&fixed)?)];
    println!("| Sentences | Static | Learning | Gain |\n|---|---|---|---|");
    for (learning, fixed) in curves[0].1.iter().zip(&curves[1].1) {
        let (count, gain) = (fixed.cost, learning.score - fixed.score);
        println!("| {count} | {:.2} | {:.2} | {gain:.2} |", fixed.score, learning.score);
    }
    if let Some(path) = svg {
        std::fs::write(path, chart::draw(["BLEU so far", "Sentences"], &curves)?)?;
    }
    Ok(())
}

fn cost(data: &Data, block: usize) -> Result<()> {
    let corpus = ParallelCorpus::open(&data.source, &data.target)?;
    let is_usable =
        |(source, target): &(&str, &str)| !source.trim().is_empty() && !target.trim().is_empty();
    let pairs = Vec::from_iter(corpus.pairs().filter(is_usable));
    ensure!(!pairs.is_empty(), "the corpus has no pairs");
    let (learner, fixed) = (Translator::open(&data.model)?, Translator::open(&data.model)?);
    println!(
        "| Pairs so far | Learning, ms | Slowest | Translating, ms | Static model | Learning against that |"
    );
    println!("|---|---|---|---|---|---|");
    for (number, pairs) in pairs.chunks(block).enumerate() {
        let sample = || pairs.iter().step_by(pairs.len().div_ceil(TRANSLATED));
        let (translating, _) = timed(sample(), |(source, _)| learner.translate(source))?;
        let (usual, _) = timed(sample(), |(source, _)| fixed.translate(source))?;
        let (learning, slowest) =
            timed(pairs.iter(), |(source, target)| learner.learn(source, target))?;
        println!(
            "| {} | {learning:.3} | {slowest:.0} | {translating:.2} | {usual:.2} | {:.3} |",
            number * block,
            learning / usual
        );
    }
    Ok(())
}

/// The mean and the longest time that `work` takes for an item, in milliseconds.
fn timed<Item, T>(
    items: impl ExactSizeIterator<Item = Item>,
    work: impl Fn(Item) -> Result<T, tolmach::Error>,
) -> Result<(f64, f64)> {
    let (count, mut total, mut longest) = (items.len() as f64, Duration::ZERO, Duration::ZERO);
    for item in items {
        let started = Instant::now();
        work(item)?;
        (total, longest) = (total + started.elapsed(), longest.max(started.elapsed()));
    }
    Ok((1000.0 * total.as_secs_f64() / count, 1000.0 * longest.as_secs_f64()))
}
