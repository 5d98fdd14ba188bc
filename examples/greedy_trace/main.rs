//! Follows the greedy decoder of Germann et al. (2001) as it improves a word-for-word gloss, and
//! then sets greedy search beside stack search, over words and over phrases.
//!
//! ```sh
//! cargo run --release --example greedy_trace    # the bundled sample
//! cargo run --release --example greedy_trace -- train.fr train.en dev.fr dev.en test.fr test.en
//! ```
//!
//! The weights are not tuned, and it tests on the sentences of up to 20 words.

#[path = "../experiment/mod.rs"]
mod experiment;

use std::process::ExitCode;

use experiment::data::Data;
use experiment::runs::bleu;
use experiment::{Result, exit_with, tokenized};
use rayon::prelude::*;
use tolmach::DecoderKind::{Greedy, Stack, WordGreedy, WordStack};
use tolmach::core::{Translation, split_blanks};
use tolmach::decode::GreedyStep;
use tolmach::metrics::evaluate;
use tolmach::{Query, Recipe, Trainer, Translator};

const MOST_WORDS: usize = 20;

fn main() -> ExitCode {
    exit_with(rerun())
}

fn rerun() -> Result<()> {
    let data = Data::from_arguments()?;
    let mut settings = tokenized(Recipe::Moses);
    // This adds IBM Model 4 to what training learns.
    settings.decoder = WordGreedy;
    let mut translator = Trainer::new(settings).train(&data.training)?;
    let short = data.test.pairs().filter(|(source, _)| split_blanks(source).count() <= MOST_WORDS);
    let (sources, references): (Vec<&str>, Vec<&str>) = short.unzip();

    for decoder in [WordGreedy, Greedy] {
        translator.set_decoder(decoder)?;
        let mut climbs = Vec::new();
        for (source, reference) in sources.iter().zip(&references).take(50) {
            let steps = translator.trace(&Query::new(source))?;
            let is_right = |step: &GreedyStep| step.translation.tokens.join(" ") == *reference;
            let is_mended = !is_right(&steps[0]) && steps.last().is_some_and(is_right);
            climbs.push((is_mended, source, steps));
        }
        // The longest climb from a wrong translation to the right one, if there is any.
        let shown = climbs.iter().max_by_key(|(is_mended, _, steps)| (is_mended, steps.len()));
        let (_, source, steps) = shown.ok_or("no test sentence is short enough")?;
        println!("Each operation of the {decoder} decoder, and the model score, for: {source}");
        steps.iter().for_each(|step| println!("  {step}"));
        println!();
    }

    println!(
        "A search error is a sentence for which the other decoder of the same model scored higher.\n"
    );
    println!(
        "| Decoder | Mean model score | Search errors in {} | BLEU |\n|---|---|---|---|",
        sources.len()
    );
    for rivals in [[WordGreedy, WordStack], [Greedy, Stack]] {
        let mut found = Vec::new();
        for decoder in rivals {
            translator.set_decoder(decoder)?;
            found.push(best_translations(&translator, &sources)?);
        }
        for (decoder, (own, other)) in rivals.iter().zip(found.iter().zip(found.iter().rev())) {
            let mean = own.iter().map(|one| one.score).sum::<f32>() / own.len().max(1) as f32;
            let errors =
                own.iter().zip(other).filter(|(own, other)| own.score < other.score - 1e-3);
            let texts = Vec::from_iter(own.iter().map(|one| one.tokens.join(" ")));
            let score = evaluate(&bleu(), &texts, &[&references])?.score;
            println!("| {decoder} | {mean:.3} | {} | {score:.2} |", errors.count());
        }
    }
    Ok(())
}

fn best_translations(translator: &Translator, sources: &[&str]) -> Result<Vec<Translation>> {
    let best =
        |source: &&str| Ok(translator.answer(&Query::new(source))?.translations.swap_remove(0));
    Ok(sources.par_iter().map(best).collect::<std::result::Result<_, tolmach::Error>>()?)
}
