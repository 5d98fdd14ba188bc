//! Tries "A Probabilistic Model of Machine Translation" (Miram and Petrov), which reports no
//! experiment: its Table 1 and diagrams, and then each of its choices and ours, by BLEU.
//!
//! ```sh
//! cargo run --release --example word_blocks    # the bundled sample, which is too small to tell
//! cargo run --release --example word_blocks -- data/europarl:fr-en data/news-ru:en-ru:raw
//! ```
//!
//! It tunes and tests on the pairs whose source has up to 20 words.

#[path = "../experiment/mod.rs"]
mod experiment;

use std::process::ExitCode;

use experiment::data::{Data, length};
use experiment::runs::{Runs, bleu};
use experiment::table::Table;
use experiment::{Experiment, Result, exit_with, tokenized};
use tolmach::blocks::{Adhesion, AdhesionSide, BlockSearch, BlockSettings, Pairing};
use tolmach::{DecoderKind, ParallelCorpus, Query, Recipe, Trainer, TrainingSettings, Translator};

const MOST_WORDS: usize = 20;

type Variant<Settings> = (&'static str, fn(&mut Settings));

const PAPER_SEARCHES: [Variant<BlockSearch>; 3] = [
    ("Local adhesion: equations (16) and (19)", |_| ()),
    ("Global adhesion: equation (15)", |search| search.adhesion = Adhesion::Global),
    ("No adhesion", |search| search.adhesion = Adhesion::None),
];

const PAPER_MODELS: [Variant<TrainingSettings>; 3] = [
    ("P(S given T) with the source's factors: equation (17)", |settings| {
        settings.weights.insert("block-translation".to_owned(), vec![1.0, 0.0]);
        settings.block_search.adhesion_side = AdhesionSide::Source;
    }),
    ("All-in pairing", |settings| settings.blocks.pairing = Pairing::All),
    ("Blocks of one word", |settings| settings.blocks.max_length = 1),
];

const ADHESIONS: [Adhesion; 4] =
    [Adhesion::None, Adhesion::Global, Adhesion::Local, Adhesion::Conditional];

fn main() -> ExitCode {
    exit_with(rerun())
}

fn rerun() -> Result<()> {
    let experiment = Experiment::from_arguments()?;
    // Equation (1), for a sentence of 20 words.
    let [all, short] = [20, 3].map(|longest| longest * (2 * 20 - longest + 1) / 2);
    let ratio = f64::from(all * all) / f64::from(short * short);
    println!(
        "Table 1: {all} blocks and {short} of up to three words; {} and {} pairs; a ratio of {ratio:.3}\n",
        all * all,
        short * short
    );

    let mut paper =
        Table::new("The paper's system, untuned: test BLEU against its first row", "System");
    let mut lengths = Table::new("Its translations' length over the references'", "System");
    let mut ours = Table::new("With our additions: test BLEU against the first row", "System");
    let mut overlaps = Table::new(
        "Joins that overlap; and adhesion's weight over that of P(T given S), in the first run",
        "System",
    );
    for data in &experiment.corpora {
        let short = |pairs: &ParallelCorpus| {
            ParallelCorpus::from_pairs(pairs.pairs().filter(|pair| length(pair.0) <= MOST_WORDS))
        };
        let data = &Data {
            development: short(&data.development),
            test: short(&data.test),
            ..data.clone()
        };
        let results = [
            (&mut paper, as_in_the_paper(data)?),
            (&mut ours, with_additions(&experiment, data, &mut overlaps)?),
        ];
        for (name, runs) in &results[0].1 {
            lengths.set(name, &data.name, format!("{:.2}", runs.length_ratio()?));
        }
        for (table, results) in results {
            for (name, runs) in &results {
                table.set(name, &data.name, runs.against(&results[0].1, &bleu())?);
            }
        }
    }
    println!("{paper}\n{lengths}\n{ours}\n{overlaps}");
    Ok(())
}

/// The block decoder uses neither links nor phrases, so no time is spent on those.
fn train(data: &Data, mut settings: TrainingSettings) -> Result<Translator> {
    (settings.decoder, settings.phrases.max_length, settings.language_model.order) =
        (DecoderKind::Blocks, 1, 1);
    let links = vec![Default::default(); data.training.len()];
    Ok(Trainer::new(settings).with_alignments(links).train(&data.training)?)
}

fn as_in_the_paper(data: &Data) -> Result<Vec<(String, Runs)>> {
    let (mut translator, mut results) = (train(data, tokenized(Recipe::WordBlocks))?, Vec::new());
    print_cover(data, &translator)?;
    for (name, adjust) in PAPER_SEARCHES {
        let mut search = BlockSearch::paper();
        adjust(&mut search);
        translator.set_block_search(&search)?;
        results.push((name.to_owned(), Runs::untuned(&translator, &data.test)?));
    }
    for (name, adjust) in PAPER_MODELS {
        let mut settings = tokenized(Recipe::WordBlocks);
        adjust(&mut settings);
        results.push((name.to_owned(), Runs::untuned(&train(data, settings)?, &data.test)?));
    }
    Ok(results)
}

fn with_additions(
    experiment: &Experiment,
    data: &Data,
    overlaps: &mut Table,
) -> Result<Vec<(String, Runs)>> {
    let (mut settings, mut results) = (tokenized(Recipe::Moses), Vec::new());
    settings.tuning.rounds = 5;
    let mut tune = |name: &str, translator: &mut Translator, fixed: &[&str]| -> Result<_> {
        let mut tuning = settings.tuning.clone();
        tuning.fixed.extend(fixed.iter().map(|&feature| feature.to_owned()));
        let runs = experiment.tuned(data, name, translator, &tuning)?;
        let weights = runs.all[0].weights.clone();
        results.push((name.to_owned(), runs));
        Ok(weights)
    };
    let mut translator = train(data, settings.clone())?;
    let untuned = Runs::untuned(&translator, &data.test)?;
    let usual = translator.weights().clone();
    let mut uncorrelated = usual.clone();
    uncorrelated.set("correlation", [0.0; 2]);
    for adhesion in ADHESIONS {
        let mut search = BlockSearch::default();
        search.adhesion = adhesion;
        translator.set_block_search(&search)?;
        let mut starts = vec![("Tuned", &usual, &[][..])];
        if [Adhesion::None, Adhesion::Conditional].contains(&adhesion) {
            starts.push(("Tuned without correlation", &uncorrelated, &["correlation"]));
        }
        for (name, start, fixed) in starts {
            let name = format!("{name}, adhesion {adhesion:?}");
            translator.set_weights(start)?;
            let weights = tune(&name, &mut translator, fixed)?;
            translator.set_weights(&weights)?;
            overlaps.set(&name, &data.name, describe_overlaps(data, &translator)?);
        }
    }

    let mut symmetric = settings.clone();
    symmetric.blocks = BlockSettings::paper();
    tune("Tuned, with the paper's dictionaries", &mut train(data, symmetric)?, &[])?;
    let mut phrases = Trainer::new(settings.clone()).train(&data.training)?;
    tune("The stack decoder, tuned", &mut phrases, &[])?;
    results.push(("The default, untuned".to_owned(), untuned));
    results.push(("The stack decoder, untuned".to_owned(), Runs::untuned(&phrases, &data.test)?));
    Ok(results)
}

/// Figures 1 and 2: the overlapping blocks of one sentence, and what each adds to its translation.
fn print_cover(data: &Data, translator: &Translator) -> Result<()> {
    let Some(sentence) = data.test.source().iter().min_by_key(|line| length(line).abs_diff(8))
    else {
        return Ok(());
    };
    let answer = translator.answer(&Query::new(sentence))?;
    let (mut table, translation) =
        (Table::new(&format!("Figures 1 and 2: {sentence}"), "Block"), &answer.translations[0]);
    for (number, segment) in (1..).zip(&translation.segments) {
        table.set(&number.to_string(), "Source", answer.source[segment.source.range()].join(" "));
        table.set(
            &number.to_string(),
            "Adds",
            translation.tokens[segment.target.range()].join(" "),
        );
    }
    println!("{table}");
    Ok(())
}

/// Adhesion can act only where blocks overlap.
fn describe_overlaps(data: &Data, translator: &Translator) -> Result<String> {
    let (mut joins, mut overlapping) = (0, 0);
    for sentence in data.test.source().iter() {
        let answer = translator.answer(&Query::new(sentence))?;
        for pair in answer.translations[0].segments.windows(2) {
            joins += 1;
            overlapping += usize::from(pair[1].source.start() < pair[0].source.end());
        }
    }
    let weight = |feature: &str, index: usize| {
        translator.weights().get(feature).map_or(f32::NAN, |own| own[index])
    };
    let share = 100.0 * overlapping as f64 / f64::from(joins.max(1));
    Ok(match translator.block_search().adhesion {
        Adhesion::None => format!("{share:.0}%"),
        _ => format!("{share:.0}%; {:.2}", weight("adhesion", 0) / weight("block-translation", 1)),
    })
}
