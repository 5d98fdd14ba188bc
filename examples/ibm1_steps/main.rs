//! IBM Model 1, one round of expectation-maximisation at a time, and the library's beside it.
//!
//! ```sh
//! cargo run --release --example ibm1_steps
//! ```

use tolmach::Monitor;
use tolmach::align::{Aligner, AlignerSettings, Direction, Model, Stage};
use tolmach::core::{Bitext, WordAligner};

/// Model-written. No pair says which word is which, but together they do.
const PAIRS: [(&str, &str); 4] = [
    ("chat noir", "black cat"),
    ("chien noir", "black dog"),
    ("petit chien", "small dog"),
    ("petit chat blanc", "small white cat"),
];

const ROUNDS: usize = 8;

/// A row for each source word and a last one for NULL, and a column for each target word.
type Table = Vec<Vec<f64>>;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bitext = Bitext::from_tokenized(PAIRS);
    let aligner = Aligner::train(&bitext, &textbook_settings(), &Monitor::default())?;
    PAIRS.iter().for_each(|(source, target)| println!("{source:18}{target}"));

    let [rows, columns] = [bitext.source(), bitext.target()].map(|side| side.vocabulary().len());
    let mut table = maximize(vec![vec![1.0; columns]; rows + 1]);
    println!("\nAt first, a word is as likely to give any word.");
    print_table(&bitext, &table);
    for (round, library) in (1..).zip(aligner.history()) {
        let (counts, likelihood) = expect(&bitext, &table);
        table = maximize(counts);
        let library = library.forward.ok_or("the forward model was not trained")?;
        println!(
            "Round {round}: log likelihood {likelihood:.4} a word, and by the library {library:.4}"
        );
        // The library's first table also has room for an unknown word.
        let lost = if round == 1 { (1.0 + 1.0 / columns as f64).ln() } else { 0.0 };
        assert!((likelihood - lost - library).abs() < 1e-3, "both do the same arithmetic");
        if round == 2 || round == ROUNDS {
            print_table(&bitext, &table);
        }
    }

    let (source, target) = (["chien", "blanc"], ["white", "dog"]);
    println!("A new pair, linked by that table:");
    for scored in aligner.scored_links(&source, &target) {
        let (from, to) = (source[scored.link.source()], target[scored.link.target()]);
        println!("  {from} - {to}, with confidence {:.2}", scored.confidence);
    }
    Ok(())
}

/// Shares each target word out among the words that could have given it, in proportion to the
/// table. Gives those counts, and the mean log likelihood of a target word.
fn expect(bitext: &Bitext, table: &Table) -> (Table, f64) {
    let (mut counts, mut likelihood) = (vec![vec![0.0; table[0].len()]; table.len()], 0.0);
    for (source, target) in (0..bitext.len()).map(|pair| bitext.pair(pair)) {
        let rows = source.iter().map(|word| word.index()).chain([table.len() - 1]);
        let prior = 1.0 / (source.len() + 1) as f64;
        for column in target.iter().map(|word| word.index()) {
            let shares = rows.clone().map(|row| (row, prior * table[row][column]));
            let total: f64 = shares.clone().map(|(_, share)| share).sum();
            shares.for_each(|(row, share)| counts[row][column] += share / total);
            likelihood += total.ln();
        }
    }
    (counts, likelihood / bitext.target().words().len() as f64)
}

/// Turns each source word's counts into probabilities.
fn maximize(mut counts: Table) -> Table {
    for row in &mut counts {
        let total: f64 = row.iter().sum();
        row.iter_mut().for_each(|count| *count /= total);
    }
    counts
}

/// One direction, whole words, and none of the priors and short cuts that help on real text.
fn textbook_settings() -> AlignerSettings {
    let mut settings = AlignerSettings::textbook(Model::Ibm1);
    settings.schedule = vec![Stage { model: Model::Ibm1, iterations: ROUNDS }];
    settings.links.direction = Direction::Forward;
    settings
}

fn print_table(bitext: &Bitext, table: &Table) {
    let heading = bitext.target().vocabulary().words().map(|word| format!("{word:>7}"));
    println!("\n  t(column | row){}", String::from_iter(heading));
    for (word, row) in bitext.source().vocabulary().words().chain(["NULL"]).zip(table) {
        println!("  {word:15}{}", String::from_iter(row.iter().map(|cell| format!("{cell:7.2}"))));
    }
    println!();
}
