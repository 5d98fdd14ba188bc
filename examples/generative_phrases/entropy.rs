//! Sections 3.2 and 3.3, with Figures 2 to 5: how peaked EM makes the distributions.

use tolmach::core::{PhraseTable, split_blanks};
use tolmach::phrase::{Entropy, Table};

use crate::experiment::chart::Chart;
use crate::experiment::table::Table as Report;
use crate::experiment::{Experiment, Result};
use crate::system::Start;

const NAMES: [&str; 2] = ["Heuristic", "Learned"];

pub(crate) fn report(experiment: &Experiment, name: &str, start: &Start) -> Result<()> {
    // The channel's distributions are over source phrases, and a table measures those over its targets.
    let reversed = start.reversed()?;
    let tables = [&reversed.heuristic, &reversed.trained(|_| ())?.learned()];
    let entropies = tables.map(|table| table.entropy(10_000));

    let mut report = Report::new("Section 3.2, with the paper's figures in brackets", "Table");
    for (index, paper) in [["3.76", "1%"], ["1.55", "nearly 60%"]].into_iter().enumerate() {
        let Entropy { mean, unusable, .. } = entropies[index];
        report.set(NAMES[index], "Pairs", tables[index].len());
        report.set(NAMES[index], "Entropy", format!("{mean:.2} ({})", paper[0]));
        report.set(
            NAMES[index],
            "Below 0.00001",
            format!("{:.0}% ({})", 100.0 * unusable, paper[1]),
        );
    }
    println!("{report}");
    let histogram = Entropy::histogram_svg(&[0, 1].map(|index| (NAMES[index], &entropies[index])));
    experiment.plot(&format!("generative-entropy-{name}"), &histogram)?;

    let phrases = Vec::from_iter(entropies[0].phrases.iter().map(|one| &one.phrase[..]));
    let commonest = &phrases[..phrases.len().min(10)];
    let entropy_of = |table: &Table, phrase: &str| -> f64 {
        translations(table, phrase)
            .iter()
            .filter(|one| one.0 > 0.0)
            .map(|(p, _)| -p * p.log2())
            .sum()
    };
    let bars = |index: usize| {
        Vec::from_iter(commonest.iter().map(|phrase| entropy_of(tables[index], phrase)))
    };
    let chart = Chart {
        title: "Figure 3: entropy in bits of the ten commonest phrases",
        axis: "Phrase",
        categories: commonest.iter().map(|&phrase| phrase.to_owned()).collect(),
        series: vec![(NAMES[0].to_owned(), bars(0)), (NAMES[1].to_owned(), bars(1))],
    };
    experiment.plot(&format!("generative-commonest-{name}"), &chart.bars())?;

    // How much probability EM adds to the translation that it makes the best.
    let surprise = |phrase: &str| {
        let Some((learned, best)) = translations(tables[1], phrase).into_iter().next() else {
            return 0.0;
        };
        learned
            - translations(tables[0], phrase)
                .iter()
                .find(|one| one.1 == best)
                .map_or(0.0, |one| one.0)
    };
    for (figure, among) in [(4, 10_000), (5, 30)] {
        let words = phrases.iter().take(among).filter(|phrase| !phrase.contains(' '));
        let Some((_, word)) =
            words.map(|word| (surprise(word), word)).max_by(|a, b| a.0.total_cmp(&b.0))
        else {
            continue;
        };
        let title = format!(
            "Figure {figure}: `{word}`, the word that EM changes most of the {among} commonest phrases"
        );
        let mut report = Report::new(&title, "Rank");
        for (column, table) in NAMES.into_iter().zip(tables) {
            for (rank, (probability, text)) in (1..=5).zip(translations(table, word)) {
                report.set(&rank.to_string(), column, format!("`{text}` {probability:.3}"));
            }
        }
        println!("{report}");
    }
    Ok(())
}

/// Each with its probability, likeliest first.
fn translations(table: &Table, phrase: &str) -> Vec<(f64, String)> {
    let words = Vec::from_iter(
        split_blanks(phrase).map(|word| table.source_vocabulary().id_or_unknown(word)),
    );
    let mut all = Vec::from_iter(table.entries_of(&words).map(|entry| {
        (f64::from(entry.probabilities()[1]), table.target_vocabulary().spelled(entry.target()))
    }));
    all.sort_by(|a, b| b.0.total_cmp(&a.0));
    all
}
