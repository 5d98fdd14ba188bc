//! A translator in which every stage is written here: it is trained, tuned, saved, opened and used.
//!
//! Each component is as simple as it can be. Copy the one that you need, and leave the others to
//! Tolmach.
//!
//! ```sh
//! cargo run --release --example own_components
//! ```

mod aligner;
mod decoder;
mod features;
mod language_model;
mod metric;
mod table;
mod tagger;
mod tokenizer;

use aligner::Dice;
use decoder::BeamBuilder;
use features::{Growth, TagJumps};
use language_model::Bigrams;
use metric::WordOverlap;
use table::Phrases;
use tagger::ByLength;
use tokenizer::AtPunctuation;
use tolmach::core::Event;
use tolmach::{Monitor, ParallelCorpus, Query, Recipe, Registry, Reordering, Trainer, Translator};

/// Model-written French and English sentences, with a tab between them.
const SAMPLE: &str = include_str!("../quickstart/sample.tsv");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pairs = SAMPLE.lines().filter_map(|line| line.split_once('\t')).enumerate();
    let [training, development] = [false, true].map(|is_held| {
        let chosen = pairs.clone().filter(|(index, _)| (index % 8 == 0) == is_held);
        ParallelCorpus::from_pairs(chosen.map(|(_, pair)| pair))
    });
    let mut settings = Recipe::Moses.settings();
    (settings.reordering.models, settings.tuning.rounds) = (vec![Reordering::Future], 3);
    let monitor = Monitor::new(|event| {
        if let Event::Summary(text) | Event::Warning(text) = event {
            println!("{text}\n");
        }
    });

    let trained = Trainer::new(settings)
        .with_tokenizer(AtPunctuation)
        .with_tagger(ByLength { longest_short: 3 })
        .with_learned_aligner(|bitext, _| Ok(Dice::learn(bitext)))
        .with_phrase_table(|context| Phrases::learn(context.bitext(), context.links()))
        .with_learned_language_model(|context| Bigrams::learn(context.target_text()))
        .with_phrase_feature(|context| Growth::learn(context.bitext()))
        .with_search_feature(TagJumps::learn)
        .with_decoder(BeamBuilder { width: 20 })
        .with_metric(WordOverlap)
        .with_development_set(development)
        .with_monitor(monitor)
        .train(&training)?;
    let path = std::env::temp_dir().join(format!("own-{}.tolmach", std::process::id()));
    trained.save(&path)?;

    // The aligner and the metric are needed only in training, so the file does not name them.
    let registry = Registry::default()
        .with::<AtPunctuation>()
        .with::<ByLength>()
        .with::<Phrases>()
        .with::<Bigrams>()
        .with::<Growth>()
        .with::<TagJumps>()
        .with::<BeamBuilder>();
    let translator = Translator::open_with(&path, &registry)?;
    if let Err(error) = Translator::open(&path) {
        println!("Without the registry: {error}\n");
    }

    let query = Query::new("Le chien dort dans la cuisine.").n_best(3).distinct(true);
    let answer = translator.answer(&query)?;
    assert_eq!(answer, trained.answer(&query)?, "the opened model differs from the trained one");
    println!("{}\n", translator.n_best_lines(0, &answer).join("\n"));
    println!("{}\n{}", answer.explain(translator.weights()), answer.texts[0]);

    drop(translator);
    Ok(std::fs::remove_file(path)?)
}
