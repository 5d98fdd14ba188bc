//! Reruns "Why Generative Phrase Models Underperform Surface Heuristics" (DeNero, Gillick, Zhang and
//! Klein, 2006): Figures 1 to 5, Table 1, and the experiments that its text reports.
//!
//! ```sh
//! cargo run --release --example generative_phrases    # the bundled sample, which is too small to tell
//! cargo run --release --example generative_phrases -- data/europarl-raw:en-fr:raw --plots plots
//! ```
//!
//! As in the paper, it tests on short sentences from the start of the training text, and trains on
//! up to 100,000 pairs after those. The system is `Recipe::GenerativePhrases` with each table in turn.

mod entropy;
#[path = "../experiment/mod.rs"]
mod experiment;
mod system;

use std::process::ExitCode;

use experiment::chart::Chart;
use experiment::data::{Data, first};
use experiment::runs::{Runs, bleu};
use experiment::table::Table as Report;
use experiment::{Experiment, Result, exit_with};
use system::{ITERATIONS, Start, System, short_sentences};
use tolmach::phrase::{EmSettings, Table};

/// The paper's BLEU by iteration from 0, for each size. Its last two at 50,000 look misprinted.
const PAPER_CURVES: [[&str; ITERATIONS + 1]; 3] = [
    ["38.53", "37.24", "37.35", "37.05", "36.95", "37.05"],
    ["38.83", "37.75", "38.51", "38.4", "28.5", "28.4"],
    ["38.97", "37.43", "38.14", "38.27", "38.01", "37.74"],
];

const SHARES: [f32; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];

fn main() -> ExitCode {
    exit_with(rerun())
}

fn rerun() -> Result<()> {
    let experiment = Experiment::from_arguments()?;
    experiment.corpora.iter().try_for_each(|data| compare(&experiment, &short_sentences(data)))
}

fn compare(experiment: &Experiment, data: &Data) -> Result<()> {
    println!("# {}: {} test pairs\n", data.name, data.test.len());
    let (system, mut series) = (System::new(data)?, Vec::new());
    let mut curves = Report::new("Figure 1: test BLEU, against the heuristic table", "Table");
    for (part, paper) in [4, 2, 1].into_iter().zip(PAPER_CURVES) {
        let start = Start::new(&first(data.training.len() / part, &data.training))?;
        let size = format!("{} pairs", start.bitext.len());
        let (heuristic, mut em) = (system.tested(&start.heuristic)?, start.em(|_| ())?);
        let mut scores = vec![heuristic.bleu()?];
        curves.set("Heuristic", &size, heuristic.against(&heuristic, &bleu())?);
        for iteration in 1..=ITERATIONS {
            em.iterate(&Default::default())?;
            let runs = system.tested(&em.learned())?;
            curves.set(
                &format!("Iteration {iteration}"),
                &size,
                runs.against(&heuristic, &bleu())?,
            );
            scores.push(runs.bleu()?);
        }
        for (iteration, cell) in paper.into_iter().enumerate() {
            let row = if iteration == 0 {
                "Heuristic".to_owned()
            } else {
                format!("Iteration {iteration}")
            };
            curves.set(&row, &format!("Paper, {}k", 100 / part), cell);
        }
        println!("## {size}\n\n{}\n", em.report());
        series.push((size, scores));
        if part != 2 {
            variants(experiment, &system, &start, &heuristic, part == 4)?;
        }
        if part == 1 {
            entropy::report(experiment, &data.name, &start)?;
        }
    }
    println!("{curves}");
    let chart = Chart {
        title: "Figure 1: test BLEU as EM goes on",
        axis: "Iteration, where 0 is the heuristic table",
        categories: (0..=ITERATIONS).map(|iteration| iteration.to_string()).collect(),
        series,
    };
    experiment.plot(&format!("generative-iterations-{}", data.name), &chart.lines())
}

/// Table 1 and section 3.4. The paper has most of these for its smallest size.
fn variants(
    experiment: &Experiment,
    system: &System<'_>,
    start: &Start,
    baseline: &Runs,
    is_smallest: bool,
) -> Result<()> {
    let em = start.trained(|_| ())?;
    let mut sweep = Report::new("Development BLEU by the learned table's share", "Share");
    let mut best_of = |column: &str, table: &dyn Fn(f32) -> Result<Table>| -> Result<Table> {
        let mut best = (f64::MIN, Table::default());
        for share in SHARES {
            let table = table(share)?;
            let score = system.development_bleu(&table)?;
            sweep.set(&share.to_string(), column, format!("{score:.2}"));
            best = if score > best.0 { (score, table) } else { best };
        }
        Ok(best.1)
    };
    let interpolated = best_of("At the end", &|share| Ok(em.interpolated(share)))?;
    let every_iteration = best_of("At every iteration", &|share| {
        Ok(start.trained(|em| em.keep = f64::from(1.0 - share))?.learned())
    })?;
    let learned = |adjust: fn(&mut EmSettings)| {
        Ok::<_, Box<dyn std::error::Error>>(start.trained(adjust)?.learned())
    };
    let filled = em.filled();
    // Each with the paper's BLEU at its smallest and largest size, and whether to tune it too.
    let tables = [
        ("Heuristic", start.heuristic.clone(), ["38.5", "39.0"], true),
        ("Heuristic, only the learned pairs", em.restricted(), ["36.5", ""], false),
        (
            "Heuristic, without what EM makes unusable",
            start.without_unusable(&filled),
            ["36.5", ""],
            false,
        ),
        ("Learned", em.learned(), ["37.4", "38.3"], true),
        (
            "Learned, non-uniform segmentation",
            learned(|em| em.length_discount = 0.5)?,
            ["37.4", ""],
            false,
        ),
        ("Learned, smoothed", learned(|em| em.smoothing = Some(2.5))?, ["38.1", ""], false),
        ("Learned, gaps filled", filled, ["37.4", ""], false),
        ("Interpolated", interpolated, ["38.8", "up to 40.0"], true),
        ("Interpolated at every iteration", every_iteration, ["", "39.4"], false),
        (
            "Learned by leave-one-out, our addition",
            learned(|em| em.leave_one_out = true)?,
            ["", ""],
            false,
        ),
    ];

    let mut report = Report::new("Table 1: test BLEU, against the heuristic table", "Table");
    let (mut with_four, mut tuned) = (Vec::new(), Vec::new());
    for (name, table, paper, is_tuned) in &tables {
        report.set(name, "Paper", paper[usize::from(!is_smallest)]);
        let runs = (*name != "Heuristic").then(|| system.tested(table)).transpose()?;
        report.set(
            name,
            "As in the paper",
            runs.as_ref().unwrap_or(baseline).against(baseline, &bleu())?,
        );
        report.set(
            name,
            "Its length",
            format!("{:.2}", runs.as_ref().unwrap_or(baseline).length_ratio()?),
        );
        with_four.push((name, system.tested_with_four_scores(table)?));
        if *is_tuned {
            tuned.push((
                name,
                system.tuned(experiment, &format!("{name} of {}", start.bitext.len()), table)?,
            ));
        }
    }
    for (column, results) in [("Tuned", tuned), ("With Moses's four scores", with_four)] {
        for (name, runs) in &results {
            report.set(name, column, runs.against(&results[0].1, &bleu())?);
        }
    }
    println!("{sweep}\n{report}");
    Ok(())
}
