//! Times EM over phrases against the aligner, and the block model against a translator's training.

mod tasks;
mod turns;

use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;
use tolmach::align::{Aligner, AlignerSettings};
use tolmach::blocks::{BlockModel, BlockSettings, Pairing};
use tolmach::core::BlankTokenizer;
use tolmach::corpus::Tokenization;
use tolmach::phrase::{EmSettings, ExtractionSettings, PhraseEm, Table};
use tolmach::{Monitor, ParallelCorpus, Recipe, Trainer};

use tasks::compare;

const LONGEST: usize = 3;

/// Time the generative phrase model and the block model, on tokenised text.
#[derive(Parser)]
struct Arguments {
    /// Training sentences
    source: PathBuf,
    /// Their translations
    target: PathBuf,
    /// Runs of each task, in turns, of which the median time counts
    #[arg(long, default_value = "3")]
    runs: NonZeroUsize,
}

fn main() -> Result<()> {
    let (arguments, monitor) = (Arguments::parse(), &Monitor::default());
    let corpus = ParallelCorpus::open(&arguments.source, &arguments.target)?;
    let (bitext, runs) = (&corpus.tokenize(&BlankTokenizer), arguments.runs);
    let (mut settings, mut extraction) = (Recipe::Moses.settings(), ExtractionSettings::default());
    (settings.tokenization, extraction.max_length) = (Tokenization::Blanks, LONGEST);

    let align = |settings: &AlignerSettings| -> Result<_> {
        Ok(Aligner::train(bitext, settings, monitor)?.align_all(bitext, monitor)?)
    };
    let links = align(&settings.aligner)?;
    let table = Table::extract(bitext, &links, &[], &extraction, monitor)?;
    let prepare =
        || PhraseEm::new(&table, bitext, &links, LONGEST, &EmSettings::default(), monitor);
    let em = RefCell::new(prepare()?);
    println!("| Task | Seconds | Ratio |\n|---|---|---|");
    compare(
        runs,
        &[
            ("The unrefined aligner", &|| align(&AlignerSettings::unrefined()).map(drop)),
            ("Finding the segmentations, once", &|| Ok(prepare().map(drop)?)),
            ("An iteration of EM in both directions", &|| Ok(em.borrow_mut().iterate(monitor)?)),
        ],
    )?;

    let blocks = |pairing: Pairing| {
        let is_anchored = pairing == Pairing::Anchored;
        let mut settings =
            if is_anchored { BlockSettings::default() } else { BlockSettings::paper() };
        settings.pairing = pairing;
        Ok(BlockModel::train(bitext, &[], &settings, monitor).map(drop)?)
    };
    compare(
        runs,
        &[
            ("Training a translator, untuned", &|| {
                Ok(Trainer::new(settings.clone()).train(&corpus).map(drop)?)
            }),
            ("The block model, anchored", &|| blocks(Pairing::Anchored)),
            ("The block model, symmetric", &|| blocks(Pairing::Symmetric)),
            ("The block model, all with all", &|| blocks(Pairing::All)),
        ],
    )
}
