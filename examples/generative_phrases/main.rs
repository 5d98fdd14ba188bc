//! Reruns "Why Generative Phrase Models Underperform Surface Heuristics" (DeNero, Gillick, Zhang and
//! Klein, 2006) on half of a corpus and on all of it: BLEU by iteration, Table 1, and the entropies.
//!
//! ```sh
//! cargo run --release --example generative_phrases    # the bundled sample, which is too small to tell
//! cargo run --release --example generative_phrases -- train.fr train.en dev.fr dev.en test.fr test.en
//! ```
//!
//! As in the paper, phrases have up to three words, and every table gets the same untuned weights.

#[path = "../experiment/mod.rs"]
mod experiment;

use std::process::ExitCode;
use std::sync::Arc;

use experiment::{Data, Result, bleu, exit_with, settings_with};
use rayon::prelude::*;
use tolmach::core::{BlankTokenizer, Decoder, Request, split_blanks};
use tolmach::decode::StackDecoder;
use tolmach::metrics::evaluate;
use tolmach::phrase::{EmSettings, PhraseEm, Table};
use tolmach::{Monitor, ParallelCorpus, Reordering, Trainer, Translator, align};

const LONGEST: usize = 3;

/// The weights of the four translation scores. Lexical weights hide some of the harm that EM does.
const WEIGHTS: [[f32; 4]; 2] = [[0.2; 4], [0.4, 0.0, 0.4, 0.0]];

type Variant = (&'static str, fn(&mut EmSettings));

const VARIANTS: [Variant; 4] = [
    ("Learned, non-uniform segmentation", |em| em.length_discount = 0.5),
    ("Learned, smoothed", |em| em.smoothing = Some(2.5)),
    ("Interpolated at every iteration", |em| em.keep = 0.5),
    ("Learned by leave-one-out", |em| em.leave_one_out = true),
];

fn main() -> ExitCode {
    exit_with(rerun())
}

fn rerun() -> Result<()> {
    let data = Data::open(&Vec::from_iter(std::env::args().skip(1)))?;
    for size in [data.training.len() / 2, data.training.len()] {
        println!("\n{size} training pairs\n");
        compare(&ParallelCorpus::from_pairs(data.training.pairs().take(size)), &data.test)?;
    }
    Ok(())
}

fn compare(training: &ParallelCorpus, test: &ParallelCorpus) -> Result<()> {
    let (mut settings, monitor) = (settings_with(&[Reordering::Future]), &Monitor::default());
    (settings.phrases.max_length, settings.phrases.keep_counts) = (LONGEST, true);
    let bitext = training.tokenize(&BlankTokenizer);
    let links =
        align::Aligner::train(&bitext, &settings.aligner, monitor)?.align_all(&bitext, monitor)?;
    let translator = Trainer::new(settings).with_alignments(links.clone()).train(training)?;
    let heuristic = translator.table();

    println!(
        "| Table | Pairs | Entropy | Below 1e-5 | BLEU | Without lexical weights |\n|---|---|---|---|---|---|"
    );
    let row = |name: &str, table: Table| print_row(name, Arc::new(table), &translator, test);
    let learn = |adjust: fn(&mut EmSettings)| -> Result<PhraseEm> {
        let mut settings = EmSettings::default();
        adjust(&mut settings);
        let mut em = PhraseEm::new(heuristic, &bitext, &links, LONGEST, &settings, monitor)?;
        (0..settings.iterations).try_for_each(|_| em.iterate(monitor))?;
        Ok(em)
    };
    row("Heuristic", Table::clone(heuristic))?;
    let mut em = learn(|em| em.iterations = 0)?;
    for iteration in 1..=5 {
        em.iterate(monitor)?;
        row(&format!("Learned, iteration {iteration}"), em.learned())?;
    }
    let em = learn(|_| ())?;
    row("Heuristic, with only the learned pairs", em.restricted())?;
    row("Learned, with gaps filled", em.filled())?;
    row("Interpolated", em.interpolated(0.5))?;
    for (name, adjust) in VARIANTS {
        row(name, learn(adjust)?.learned())?;
    }
    println!("\n{}", em.report());
    Ok(())
}

/// The translator's features serve any table that was made from its own.
fn print_row(
    name: &str,
    table: Arc<Table>,
    translator: &Translator,
    test: &ParallelCorpus,
) -> Result<()> {
    let entropy = table.entropy(10_000);
    print!("| {name} | {} | {:.2} | {:.1}% |", table.len(), entropy.mean, 100.0 * entropy.unusable);
    let (sentences, references): (Vec<&str>, Vec<&str>) = test.pairs().unzip();
    for translation in WEIGHTS {
        let (mut weights, features) = (translator.weights().clone(), translator.features().clone());
        weights.set(Table::TRANSLATION, translation);
        let decoder =
            StackDecoder::new(table.clone(), features, &weights, translator.search_settings())?;
        let translate = |sentence: &&str| {
            decoder.decode(&Request::new(&Vec::from_iter(split_blanks(sentence))))[0]
                .tokens
                .join(" ")
        };
        let translations: Vec<String> = sentences.par_iter().map(translate).collect();
        print!(" {:.2} |", evaluate(&bleu(), &translations, &[&references])?.score);
    }
    println!();
    Ok(())
}
