//! `tolmach show`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use clap::Args;
use tolmach::align::{Aligner, AlignerSettings, AnyAligner, Picture};
use tolmach::core::{Bitext, BlankTokenizer, GoldAlignment, WordAligner};
use tolmach::io::Thousands;

use super::align::open_aligner;
use crate::Context;
use crate::corpus::CorpusArgs;
use crate::report::print_text;
use crate::save::{check_output, save_text};

/// A grid for the terminal grows with the square of the sentence.
const MAX_TERMINAL_WORDS: usize = 5000;

#[derive(Args)]
#[command(after_help = "\
The corpus is tokenised. With neither --alignment nor --load, it is aligned first.

Example:
  tolmach show corpus.fr corpus.en --alignment corpus.links --line 12 --svg pair.svg")]
pub(crate) struct Show {
    #[command(flatten)]
    corpus: CorpusArgs,

    /// The corpus's links, in any format; possible ones are drawn hollow
    #[arg(long, value_name = "FILE")]
    alignment: Option<PathBuf>,

    /// Align the pair with a saved model
    #[arg(long, value_name = "FILE", conflicts_with = "alignment")]
    load: Option<PathBuf>,

    /// Which pair to draw, counted from 1
    #[arg(long, value_name = "N", default_value = "1")]
    line: NonZeroUsize,

    /// Save the picture as SVG instead of printing it
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Show {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        if let Some(path) = &self.svg {
            check_output(path, self.corpus.files.iter().chain(&self.alignment).chain(&self.load))?;
        }
        let (bitext, pair) =
            (self.corpus.read(context)?.tokenize(&BlankTokenizer), self.line.get() - 1);
        ensure!(
            pair < bitext.len(),
            "there is no line {}: the corpus has {}",
            self.line,
            Thousands(bitext.len())
        );
        let (source, target) = (bitext.source().tokens(pair), bitext.target().tokens(pair));
        let links = match &self.alignment {
            Some(path) => {
                let (place, mut records) = (
                    format!("{}, pair {}", path.display(), self.line),
                    context.input.open_links(path)?,
                );
                records.by_ref().take(pair).try_for_each(|record| record.map(drop))?;
                let links = records
                    .next()
                    .with_context(|| format!("{place}: the file ends before it"))??
                    .links;
                links.possible().check(source.len(), target.len()).context(place)?;
                links
            }
            None => {
                GoldAlignment::new(self.aligner(&bitext, context)?.align(&source, &target), &[])
            }
        };
        context.console.finish();
        let picture = Picture::new(&source, &target, &links);
        let Some(path) = &self.svg else {
            ensure!(
                source.len().max(target.len()) <= MAX_TERMINAL_WORDS,
                "the pair is too long for a terminal; use --svg"
            );
            return print_text([picture.to_text()]);
        };
        save_text(&picture.to_svg(), path)
    }

    fn aligner(&self, bitext: &Bitext, context: &Context) -> Result<AnyAligner> {
        Ok(match &self.load {
            Some(path) => open_aligner(path, None)?,
            None => {
                Aligner::train(bitext, &AlignerSettings::default(), &context.console.monitor())?
                    .into()
            }
        })
    }
}
