//! Printing links.

use anyhow::Result;
use clap::{Args, ValueEnum};
use rayon::prelude::*;
use tolmach::align::{Aligner, AnyAligner};
use tolmach::core::{Alignment, Bitext, GoldAlignment, Monitor, ScoredLink};
use tolmach::io::LinkFormat;

use crate::report::print_text;

#[derive(Args)]
pub(super) struct OutputArgs {
    /// Print `links ||| the pair's confidence ||| each link's confidence`
    #[arg(long, conflicts_with = "format")]
    scores: bool,

    /// How to write the links
    #[arg(long, value_enum, default_value = "lines")]
    format: FormatName,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// `0-0 1-2`
    Lines,
    /// GIZA++'s, with the source as the line with the braces
    A3,
    /// The 2003 workshop's, a link a line
    Wpt,
}

pub(super) struct Printer<'a> {
    args: &'a OutputArgs,
    printed: usize,
}

impl<'a> Printer<'a> {
    pub(super) fn new(args: &'a OutputArgs) -> Self {
        Self { args, printed: 0 }
    }

    /// Aligns and prints the next pairs of the corpus.
    pub(super) fn print(
        &mut self,
        aligner: &AnyAligner,
        bitext: &Bitext,
        monitor: &Monitor,
    ) -> Result<()> {
        let mut first = 0;
        for batch in aligner.scored_batches(bitext) {
            let text = |(index, links): (usize, &Vec<ScoredLink>)| {
                self.text(aligner.plain(), bitext, first + index, links)
            };
            print_text(batch.par_iter().enumerate().map(text).collect::<Vec<_>>())?;
            first += batch.len();
            monitor.advance(batch.len())?;
        }
        self.printed += bitext.len();
        Ok(())
    }

    fn text(
        &self,
        aligner: &Aligner,
        bitext: &Bitext,
        pair: usize,
        scored: &[ScoredLink],
    ) -> String {
        let links: Alignment = scored.iter().map(|scored| scored.link).collect();
        let sentences = || (bitext.source().tokens(pair), bitext.target().tokens(pair));
        let format = match self.args.format {
            FormatName::Lines if self.args.scores => {
                let (source, target) = sentences();
                let whole = aligner.pair_confidence(&source, &target, scored);
                let each: String =
                    scored.iter().map(|scored| format!(" {:.3}", scored.confidence)).collect();
                return format!("{links} ||| {whole:.3} |||{each}\n");
            }
            FormatName::Lines => return format!("{links}\n"),
            FormatName::A3 => LinkFormat::A3,
            FormatName::Wpt => LinkFormat::Wpt,
        };
        let (source, target) = sentences();
        format.text(self.printed + pair + 1, &source, &target, &GoldAlignment::new(links, &[]))
    }
}
