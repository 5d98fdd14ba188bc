//! Scores three translators by three metrics, and tests which differences are more than luck.
//!
//! ```sh
//! cargo run --release --example compare_systems
//! cargo run --release --example compare_systems -- report.html    # also writes a new web page
//! ```

use std::io::Write;

use tolmach::core::Metric;
use tolmach::metrics::{Bleu, Chrf, Comparison, NamedText, SignificanceSettings, Ter, Wer};
use tolmach::{Monitor, ParallelCorpus, Recipe, Trainer};

/// Model-written French and English sentences, with a tab between them.
const SAMPLE: &str = include_str!("../quickstart/sample.tsv");

/// The pairs that each system is trained on. The first is the baseline.
const SIZES: [usize; 3] = [60, 66, 180];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pairs = Vec::from_iter(SAMPLE.lines().filter_map(|line| line.split_once('\t')));
    let (sources, references): (Vec<&str>, Vec<&str>) = pairs.iter().copied().step_by(4).unzip();
    let training = pairs.iter().copied().filter(|(source, _)| !sources.contains(source));

    let mut outputs: Vec<Vec<String>> = Vec::new();
    for size in SIZES {
        let corpus = ParallelCorpus::from_pairs(training.clone().take(size));
        let translator = Trainer::new(Recipe::Moses.settings()).train(&corpus)?;
        outputs.push(translator.translate_all(&sources, &Monitor::default())?);
    }

    let named = |system: usize| {
        NamedText::new(
            format!("{} pairs", SIZES[system]),
            outputs[system].iter().map(String::as_str),
        )
    };
    let metrics: [&dyn Metric; 3] = [&Bleu::default(), &Chrf::default(), &Ter::default()];
    let mut settings = SignificanceSettings::default();
    settings.trials = 2000;
    let reference = NamedText::new("English", references.iter().copied());
    let comparison =
        Comparison::new(named(0), [named(1), named(2)], [reference], &metrics, &settings)?;
    println!("{comparison}");

    for (size, contrast) in SIZES[1..].iter().zip(&comparison.verdicts()[0].systems) {
        let finding =
            if contrast.p_value < 0.05 { "is unlikely to be luck" } else { "may be luck" };
        println!(
            "With {size} pairs, {:+.1} BLEU on {} sentences {finding}.",
            contrast.difference,
            sources.len()
        );
    }

    println!("\nSome of the baseline's mistakes, as [-reference-]{{+translation+}}:");
    for (output, reference) in outputs[0].iter().zip(references).filter(|(a, b)| a != b).take(3) {
        let edits = Wer::default().edits(output, &[reference]);
        println!("  {}", Vec::from_iter(edits.iter().map(ToString::to_string)).join(" "));
    }

    if let Some(path) = std::env::args_os().nth(1) {
        let page = comparison.with_source(NamedText::new("French", sources))?.to_html();
        let written =
            std::fs::File::create_new(&path).and_then(|mut file| file.write_all(page.as_bytes()));
        written.map_err(|cause| format!("cannot create {}: {cause}", path.display()))?;
    }
    Ok(())
}
