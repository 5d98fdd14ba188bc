//! Learns to spell Russian names in Latin letters, by translating characters instead of words.
//!
//! ```sh
//! cargo run --release --example transliteration
//! ```

use tolmach::corpus::Tokenization;
use tolmach::{ParallelCorpus, Query, Recipe, Reordering, Trainer};

/// A model-written list of names in both scripts, with a tab between them.
const NAMES: &str = include_str!("names.tsv");

/// The list has none of these.
const NEW_NAMES: [(&str, &str); 6] = [
    ("чебоксары", "cheboksary"),
    ("хрущев", "khrushchev"),
    ("жигулин", "zhigulin"),
    ("кузнецова", "kuznetsova"),
    ("ульяновск", "ulyanovsk"),
    ("нижняя тура", "nizhnyaya tura"),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut settings = Recipe::Moses.settings();
    settings.tokenization = Tokenization::Characters;
    // Letters keep their order, so there is no reordering to learn or to search.
    settings.reordering.models = vec![Reordering::Linear];
    settings.search.distortion_limit = 0;
    let corpus = ParallelCorpus::from_pairs(NAMES.lines().filter_map(|line| line.split_once('\t')));
    let translator = Trainer::new(settings).train(&corpus)?;
    println!(
        "Learned {} pairs of letter groups from {} names.\n",
        translator.table().len(),
        corpus.len()
    );

    println!("{:13}{:16}{:16}{:16}Groups", "Name", "Expected", "Best", "Runner-up");
    let mut right = 0;
    for (name, expected) in NEW_NAMES {
        let answer = translator.answer(&Query::new(name).n_best(2).distinct(true))?;
        let best = &answer.translations[0];
        let groups = best.segments.iter().map(|segment| {
            let from = answer.source[segment.source.range()].concat();
            format!("{from}:{}", best.tokens[segment.target.range()].concat())
        });
        let (text, runner_up) = (&answer.texts[0], answer.texts.get(1).map_or("", String::as_str));
        println!(
            "{name:13}{expected:16}{text:16}{runner_up:16}{}",
            Vec::from_iter(groups).join(" ")
        );
        right += usize::from(text == expected);
    }
    println!("\n{right} of {} are as expected.", NEW_NAMES.len());
    Ok(())
}
