//! Tries "A Probabilistic Model of Machine Translation" (Miram and Petrov), which reports no
//! experiment: each pairing and each adhesion factor, in both directions, beside the stack decoder.
//!
//! ```sh
//! cargo run --release --example word_blocks    # the bundled sample, which is too small to tell
//! cargo run --release --example word_blocks -- train.fr train.en dev.fr dev.en test.fr test.en
//! ```
//!
//! It tunes and tests on the pairs whose source has up to 20 words. With `--raw`, the text is not
//! tokenised, and BLEU is cased and uses the 13a tokeniser.

#[path = "../experiment/mod.rs"]
mod experiment;

use std::process::ExitCode;

use experiment::{Data, Result, exit_with};
use tolmach::blocks::{Adhesion, Pairing};
use tolmach::core::{Weights, split_blanks};
use tolmach::corpus::Tokenization;
use tolmach::metrics::{Bleu, MetricTokenization, evaluate};
use tolmach::{
    DecoderKind, Monitor, ParallelCorpus, Recipe, Trainer, TrainingSettings, Translator,
};

const MOST_WORDS: usize = 20;

/// The development and the test pairs of one direction.
type Sets = [ParallelCorpus; 2];

fn main() -> ExitCode {
    exit_with(rerun())
}

fn rerun() -> Result<()> {
    let (flags, files): (Vec<String>, _) =
        std::env::args().skip(1).partition(|word| word == "--raw");
    let (data, mut settings) = (Data::open(&files)?, Recipe::Moses.settings());
    if flags.is_empty() {
        settings.tokenization = Tokenization::Blanks;
    }
    let forward = [&data.development, &data.test].map(|pairs| {
        ParallelCorpus::from_pairs(
            pairs.pairs().filter(|pair| split_blanks(pair.0).count() <= MOST_WORDS),
        )
    });
    let directions = [forward.clone(), forward.each_ref().map(swapped)];
    println!("{} test pairs\n\n| System | Forward | Reverse |\n|---|---|---|", forward[1].len());

    let tuning = data.tuning(&settings.tuning);
    let tune = &|translator: &mut Translator, [pairs, _]: &Sets| -> Result<()> {
        let references = std::slice::from_ref(pairs.target());
        translator.tune(pairs.source(), references, &tuning, &Monitor::default())?;
        Ok(())
    };
    let train = |adjust: &dyn Fn(&mut TrainingSettings)| {
        let mut settings = settings.clone();
        settings.decoder = DecoderKind::Blocks;
        adjust(&mut settings);
        Trainer::new(settings).train(&data.training)
    };
    let row = |name: &str,
               translator: &mut Translator,
               prepare: &dyn Fn(&mut Translator, &Sets) -> Result<()>|
     -> Result<()> {
        print!("| {name} |");
        for (decoder, sets) in
            [DecoderKind::Blocks, DecoderKind::ReverseBlocks].into_iter().zip(&directions)
        {
            translator.set_decoder(decoder)?;
            translator.set_weights(&Weights::default())?;
            prepare(translator, sets)?;
            print!(" {:.2} |", score(translator, &sets[1])?);
        }
        println!();
        Ok(())
    };
    for pairing in [Pairing::Symmetric, Pairing::All] {
        let mut translator = train(&|settings| settings.blocks.pairing = pairing)?;
        let usual = translator.block_search().clone();
        for adhesion in [Adhesion::Global, Adhesion::Local, Adhesion::None] {
            let mut search = usual.clone();
            search.adhesion = adhesion;
            translator.set_block_search(&search)?;
            row(&format!("Pairing {pairing:?}, adhesion {adhesion:?}"), &mut translator, tune)?;
        }
    }
    for pairing in [Pairing::Symmetric, Pairing::All] {
        let mut translator = train(&|settings| {
            (settings.blocks.pairing, settings.blocks.max_length) = (pairing, 1)
        })?;
        row(&format!("Pairing {pairing:?}, one-word blocks"), &mut translator, tune)?;
    }
    row(
        "Longest blocks only",
        &mut train(&|settings| settings.block_search.longest_only = true)?,
        tune,
    )?;
    let mut translator = train(&|_| ())?;
    row("Untuned", &mut translator, &|_, _| Ok(()))?;
    row("Equation (19) alone", &mut translator, &follow_the_paper)?;

    print!("| Stack decoder |");
    for (training, sets) in [&data.training, &swapped(&data.training)].into_iter().zip(&directions)
    {
        let mut translator = Trainer::new(settings.clone()).train(training)?;
        tune(&mut translator, sets)?;
        print!(" {:.2} |", score(&translator, &sets[1])?);
    }
    println!();
    Ok(())
}

fn swapped(corpus: &ParallelCorpus) -> ParallelCorpus {
    ParallelCorpus::from_pairs(corpus.pairs().map(|(source, target)| (target, source)))
}

/// P(T|S) times the adhesion factors, and nothing else but what is unknown or prohibited.
fn follow_the_paper(translator: &mut Translator, _: &Sets) -> Result<()> {
    let mut weights = translator.weights().with_values(&[0.0; 9]);
    weights.set("block-translation", [0.0, 1.0]);
    weights.set("adhesion", [1.0]);
    Ok(translator.set_weights(&weights)?)
}

fn score(translator: &Translator, pairs: &ParallelCorpus) -> Result<f64> {
    let is_raw = translator.tokenization() != Tokenization::Blanks;
    let bleu =
        Bleu::new(if is_raw { MetricTokenization::default() } else { MetricTokenization::None });
    let (sentences, references): (Vec<&str>, Vec<&str>) = pairs.pairs().unzip();
    Ok(evaluate(&bleu, &translator.translate_all(&sentences, &Monitor::default())?, &[references])?
        .score)
}
