//! `tolmach project`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{ArgAction, Args};
use tolmach::TagProjector;

use super::align::open_aligner;
use crate::Context;
use crate::corpus::CorpusArgs;
use crate::report::print_text;

#[derive(Args)]
#[command(after_help = "\
Prints each translation with the tags of its source. The words are aligned by a model of these pairs,
so a few pairs need --train or --load.

Example:
  tolmach project tagged.en plain.fr --train corpus.en corpus.fr > tagged.fr")]
pub(crate) struct Project {
    #[command(flatten)]
    corpus: CorpusArgs,

    /// More raw sentence pairs to learn the alignment from
    #[arg(long, value_names = ["SRC", "TGT"], num_args = 1..=2, action = ArgAction::Set)]
    train: Vec<PathBuf>,

    /// Use an aligner from `tolmach align --save`, best of lower-cased text
    #[arg(long, value_name = "FILE", conflicts_with = "train")]
    load: Option<PathBuf>,
}

impl Project {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let (corpus, monitor) = (self.corpus.read(context)?, context.console.monitor());
        let projector = match &self.load {
            Some(path) => TagProjector::new(open_aligner(path, None)?),
            None if self.train.is_empty() => TagProjector::train(&[&corpus], &monitor)?,
            None => TagProjector::train(
                &[&corpus, &self.corpus.with_files(self.train).read(context)?],
                &monitor,
            )?,
        };
        context.console.finish();
        print_text(
            corpus
                .pairs()
                .map(|(source, translation)| projector.project(source, translation) + "\n"),
        )
    }
}
