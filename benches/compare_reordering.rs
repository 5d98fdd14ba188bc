//! Times the distortion classifiers: in training against the aligner, and in decoding against a
//! model without them.

mod tasks;
mod turns;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;
use tolmach::align::{Aligner, AlignerSettings, LinkSettings, Symmetrization};
use tolmach::core::BlankTokenizer;
use tolmach::corpus::{Lines, Tokenization};
use tolmach::io::{LineReader, ReadSettings};
use tolmach::reorder::{
    DiscriminativeDistortion, DiscriminativeSettings, LinkedText, PairwiseDistortion, tag_text,
};
use tolmach::tag::{ClassSettings, WordClasses};
use tolmach::{Monitor, ParallelCorpus, Recipe, Reordering, Trainer, Translator};

use tasks::compare;

/// Time the discriminative distortion model. All text is tokenised.
#[derive(Parser)]
struct Arguments {
    /// Training sentences
    source: PathBuf,
    /// Their translations
    target: PathBuf,
    /// Sentences to translate
    text: PathBuf,
    /// Runs of each task, in turns, of which the median time counts
    #[arg(long, default_value = "5")]
    runs: NonZeroUsize,
}

fn main() -> Result<()> {
    let (arguments, monitor) = (Arguments::parse(), &Monitor::default());
    let corpus = ParallelCorpus::open(&arguments.source, &arguments.target)?;
    let (bitext, runs) = (corpus.tokenize(&BlankTokenizer), arguments.runs);
    let align = |links: LinkSettings| -> Result<_> {
        let mut settings = AlignerSettings::unrefined();
        settings.links = links;
        Ok(Aligner::train(&bitext, &settings, monitor)?.align_all(&bitext, monitor)?)
    };
    let tag = || -> Result<_> {
        let classes = WordClasses::induce(bitext.source(), &ClassSettings::default(), monitor)?;
        Ok(tag_text(bitext.source(), &classes, monitor)?)
    };
    let mut intersection = LinkSettings::default();
    intersection.symmetrization = Some(Symmetrization::Intersection);
    let (links, tags) = (align(intersection)?, tag()?);
    let text = LinkedText::new(&bitext, &links)?.with_tags(&tags)?;
    let classify =
        || DiscriminativeDistortion::train(&text, &DiscriminativeSettings::default(), &[], monitor);
    println!("| Task | Seconds | Ratio |\n|---|---|---|");
    compare(
        runs,
        &[
            ("The unrefined aligner", &|| align(LinkSettings::default()).map(drop)),
            ("Training both classifiers", &|| Ok(classify().map(drop)?)),
            ("Training the pairwise models", &|| {
                Ok(PairwiseDistortion::train(&text, &Default::default(), monitor).map(drop)?)
            }),
            ("Inducing the classes that they use", &|| tag().map(drop)),
        ],
    )?;

    let train = |models: &[Reordering]| {
        let mut settings = Recipe::Moses.settings();
        (settings.tokenization, settings.reordering.models) =
            (Tokenization::Blanks, models.to_vec());
        Trainer::new(settings).train(&corpus)
    };
    let (plain, classified) =
        (train(&[Reordering::Future])?, train(&[Reordering::Future, Reordering::Discriminative])?);
    let pairwise = train(&[Reordering::Future, Reordering::Pairwise])?;
    let sentences = Lines::read(LineReader::open(&arguments.text, &ReadSettings::default())?)?;
    let sentences = Vec::from_iter(sentences.iter());
    let decode =
        |translator: &Translator| Ok(translator.translate_all(&sentences, monitor).map(drop)?);
    compare(
        runs,
        &[
            ("Decoding with `future`", &|| decode(&plain)),
            ("Decoding with `future,discriminative`", &|| decode(&classified)),
            ("Decoding with `future,pairwise`", &|| decode(&pairwise)),
        ],
    )
}
