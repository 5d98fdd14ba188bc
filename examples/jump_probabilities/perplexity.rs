//! Figures 1 and 2 and Tables 2 to 6, beside the paper's figures.

use tolmach::align::Picture;
use tolmach::core::{Alignment, Bitext, GoldAlignment, Statistics};
use tolmach::metrics::{SignificanceSettings, confidence_interval};
use tolmach::reorder::Condition::{self, SourceLength, SourceWord, TargetWord};
use tolmach::reorder::{
    JumpModel, JumpSettings, JumpSmoothing, JumpTrainer, LinkedText, Perplexity,
};
use tolmach::{Monitor, study_jumps};

use crate::experiment::chart::Chart;
use crate::experiment::table::Table;
use crate::experiment::{Experiment, Result};

/// Table 1.
pub(crate) const MODELS: [&[Condition]; 5] = [
    &[],
    &[SourceLength],
    &[SourceWord],
    &[SourceLength, SourceWord],
    &[SourceLength, SourceWord, TargetWord],
];

/// The paper holds out 1,000 of 50,000 pairs for development, and as many for testing.
const HOLD_OUT_EVERY: usize = 50;

/// For each model in the paper: training and test perplexity, and the share of zerotons; and when it
/// is interpolated, its weight, and development and test perplexity.
const PAPER: [[&str; 6]; 5] = [
    ["19.10", "33.73", "0%", "", "35.14", "33.73"],
    ["18.20", "31.70", "0.03%", "0.92", "33.53", "31.83"],
    ["12.39", "8.76", "28%", "0.001", "35.14", "33.73"],
    ["6.39", "1.71", "76%", "0.001", "35.16", "33.74"],
    ["3.43", "1.04", "98%", "0.001", "35.18", "33.76"],
];

pub(crate) fn report(
    experiment: &Experiment,
    name: &str,
    bitext: &Bitext,
    links: &[Alignment],
) -> Result<()> {
    let study = study_jumps(bitext, links, HOLD_OUT_EVERY, Some("le"), &Monitor::default())?;
    let mut samples = Table::new("Table 2", "Probability");
    for ((label, probability), paper) in study.samples.iter().zip([0.16, 0.94, 0.27, 0.12]) {
        let label = label.replace('|', "given");
        samples.set(&label, "Here", format!("{probability:.2}"));
        samples.set(&label, "Paper", paper);
    }

    let text = LinkedText::new(bitext, links)?;
    let [development, training] =
        [0, 2].map(|part| text.select(|pair| (pair % HOLD_OUT_EVERY).min(2) == part));
    let mut trainer = JumpTrainer::new(&training, &development);
    let coarse = trainer.train(&JumpSettings::new(JumpSmoothing::None, &[&[]]))?;
    let mut unsmoothed =
        Table::new("Tables 3 and 4: perplexity, with the paper's in brackets", "Model");
    let mut smoothed = Table::new("Tables 5 and 6: the same, interpolated with Model 1", "Model");
    for ((number, result), paper) in (1..).zip(&study.models).zip(PAPER) {
        let (row, mixed) = (&number.to_string(), &result.interpolated);
        let beside = |own: &Perplexity, paper: &str| format!("{:.2} ({paper})", own.perplexity);
        let Perplexity { zerotons, links, log_likelihood, .. } = result.test;
        let share = zerotons as f64 / links as f64;
        unsmoothed.set(row, "Training", beside(&result.training, paper[0]));
        unsmoothed.set(row, "Test", beside(&result.test, paper[1]));
        unsmoothed.set(row, "Zerotons", format!("{:.2}% ({})", 100.0 * share, paper[2]));
        unsmoothed.set(
            row,
            "Test, over all links",
            format!("{:.2}", (-log_likelihood * (1.0 - share)).exp2()),
        );
        smoothed.set(row, "Development", beside(&mixed.development, paper[4]));
        smoothed.set(row, "Test", beside(&mixed.test, paper[5]));
        if number > 1 {
            smoothed.set(row, "Weight", format!("{:.3} ({})", mixed.weights[0], paper[3]));
            let [low, high] = difference(&trainer.train(&mixed.settings)?, &coarse, &text)?;
            smoothed.set(
                row,
                "Test less Model 1's, 95% interval",
                format!("{low:+.2} to {high:+.2}"),
            );
        }
    }
    let mut proposed = Table::new(
        "The smoothing and conditions that the paper proposes, and last our default",
        "Model",
    );
    for result in &study.smoothed {
        proposed.set(
            &result.settings.to_string(),
            "Test",
            format!("{:.2}", result.test.perplexity),
        );
    }
    println!("{samples}\n{unsmoothed}\n{smoothed}\n{proposed}");

    let by_length = trainer.train(&JumpSettings::new(JumpSmoothing::None, &[MODELS[1]]))?;
    plot_jumps(experiment, name, &coarse, &by_length)?;
    let has_a_backward_jump = |&pair: &usize| {
        bitext.pair(pair).0.len() <= 10
            && links[pair].iter().any(|link| link.source() >= link.target() + 3)
    };
    let Some(pair) = (0..bitext.len()).find(has_a_backward_jump) else { return Ok(()) };
    let (source, target) = (bitext.source().tokens(pair), bitext.target().tokens(pair));
    let links = GoldAlignment::new(links[pair].clone(), &[]);
    experiment
        .plot(&format!("jumps-sentence-{name}"), &Picture::new(&source, &target, &links).to_svg())
}

/// The bootstrap interval of one model's test perplexity less another's.
fn difference(model: &JumpModel, baseline: &JumpModel, text: &LinkedText<'_>) -> Result<[f64; 2]> {
    let statistics = |pair: usize| -> Statistics {
        let sums = [model, baseline].map(|model| {
            let Perplexity { log_likelihood, links, zerotons, .. } =
                model.perplexity(&text.select(|other| other == pair));
            [log_likelihood * (links - zerotons) as f64, (links - zerotons) as f64]
        });
        sums.concat().into()
    };
    let pairs = Vec::from_iter((1..text.len()).step_by(HOLD_OUT_EVERY).map(statistics));
    let difference = |sums: &Statistics| (-sums[0] / sums[1]).exp2() - (-sums[2] / sums[3]).exp2();
    Ok(confidence_interval(difference, &pairs, &SignificanceSettings::default())?)
}

fn plot_jumps(
    experiment: &Experiment,
    name: &str,
    coarse: &JumpModel,
    by_length: &JumpModel,
) -> Result<()> {
    let curve = |model: &JumpModel, length: Option<usize>| {
        Vec::from_iter((-10..=10).map(|jump| 100.0 * model.probability(jump, length, None)))
    };
    let mut series = vec![("Model 1".to_owned(), curve(coarse, None))];
    series.extend(
        [10, 40].map(|length| (format!("Model 2, {length} words"), curve(by_length, Some(length)))),
    );
    let chart = Chart {
        title: "Figure 2: percentage of links at each distance from the diagonal",
        axis: "Jump: target position less source position",
        categories: (-10..=10).map(|jump: i32| jump.to_string()).collect(),
        series,
    };
    experiment.plot(&format!("jumps-{name}"), &chart.lines())
}
