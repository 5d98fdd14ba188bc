//! A research extension from outside the library: learns the reordering feature of `swaps.rs`,
//! tunes it with the rest of a model, and decodes with it. `properties.rs` tests it.
//!
//! ```sh
//! cargo run --release --example new_feature    # the bundled sample, which is too small to tell
//! cargo run --release --example new_feature -- train.ja train.en dev.ja dev.en test.ja test.en
//! cargo test --test new_feature_properties
//! ```

#[path = "../experiment/mod.rs"]
mod experiment;
mod swaps;

use std::process::ExitCode;

use experiment::data::Data;
use experiment::runs::bleu;
use experiment::{Result, exit_with, tokenized};
use rayon::prelude::*;
use swaps::NeighbourSwaps;
use tolmach::align::Aligner;
use tolmach::core::{BlankTokenizer, Decoder, Feature, Request, Translation, split_blanks};
use tolmach::decode::{FeatureSet, StackDecoder};
use tolmach::metrics::{Comparison, NamedText};
use tolmach::tune::{Example, Tuner};
use tolmach::{Monitor, Recipe, Reordering, Trainer};

fn main() -> ExitCode {
    exit_with(extend())
}

fn extend() -> Result<()> {
    let data = Data::from_arguments()?;
    let (mut settings, monitor, bleu) = (tokenized(Recipe::Moses), Monitor::default(), bleu());
    settings.reordering.models = vec![Reordering::Future];
    let bitext = data.training.tokenize(&BlankTokenizer);
    let links =
        Aligner::train(&bitext, &settings.aligner, &monitor)?.align_all(&bitext, &monitor)?;
    let swaps = NeighbourSwaps::learn(&bitext, &links);
    let translator = Trainer::new(settings.clone()).with_alignments(links).train(&data.training)?;

    let eagerness = |word: &str| swaps.log_odds(["", word])[1];
    let mut words = Vec::from_iter(bitext.source().vocabulary().words());
    words.sort_by(|a, b| eagerness(b).total_cmp(&eagerness(a)));
    println!(
        "Likeliest to go before their left neighbour: {}\n",
        words[..words.len().min(6)].join(" ")
    );

    let examples = data
        .development
        .pairs()
        .map(|(source, target)| Example::new(split_blanks(source), [target]));
    let (examples, sources) = (Vec::from_iter(examples), Vec::from_iter(data.test.source().iter()));
    let tune_and_translate = |features: FeatureSet| -> Result<Vec<String>> {
        // A feature that the weights leave out starts from its own default.
        let decoder = |weights| {
            StackDecoder::new(
                translator.decoding_table(),
                features.clone(),
                weights,
                &settings.search,
            )
        };
        let tuned = Tuner::new(data.tuning(&settings.tuning), &bleu)
            .tune(&decoder(translator.weights())?, &examples)?;
        println!("Development BLEU went from {:.2} to {:.2}", tuned.history[0], tuned.score);
        if let Some(weights) = tuned.weights.get(swaps.name()) {
            println!("  with {} weighted {weights:.3?}\n", swaps.name());
        }
        let decoder = decoder(&tuned.weights)?;
        Ok(sources.par_iter().map(|source| translate(&decoder, source).tokens.join(" ")).collect())
    };
    let without = tune_and_translate(translator.features().clone())?;
    let with =
        tune_and_translate(translator.features().clone().with_search_feature(swaps.clone()))?;

    let baseline = NamedText::new("Distance alone", without.iter().map(String::as_str));
    let system = NamedText::new("With swaps", with.iter().map(String::as_str));
    let reference = NamedText::new("Reference", data.test.target().iter());
    print!("{}", Comparison::new(baseline, [system], [reference], &[&bleu], &Default::default())?);
    for line in (0..sources.len()).filter(|&line| with[line] != without[line]).take(3) {
        println!(
            "\nsource   {}\nwithout  {}\nwith     {}",
            sources[line], without[line], with[line]
        );
    }
    Ok(())
}

fn translate(decoder: &dyn Decoder, source: &str) -> Translation {
    decoder.decode(&Request::new(&Vec::from_iter(split_blanks(source)))).swap_remove(0)
}
