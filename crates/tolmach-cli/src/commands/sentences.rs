//! `tolmach split-sentences` and `tolmach align-sentences`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use tolmach::ParallelCorpus;
use tolmach::corpus::{Bead, Lines, SentenceAligner, SentenceMethod, split_sentences};
use tolmach::io::Thousands;

use crate::corpus::{LanguageArgs, OutputArgs};
use crate::report::print_lines;
use crate::{Context, UsageError};

#[derive(Args)]
pub(crate) struct SplitSentences {
    /// One paragraph a line
    #[arg(default_value = "-")]
    text: PathBuf,
}

impl SplitSentences {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let mut reader = context.input.open(&self.text)?;
        while let batch @ [_, ..] = &reader.next_batch()?[..] {
            print_lines(batch.iter().flat_map(|line| split_sentences(line)))?;
        }
        Ok(())
    }
}

#[derive(Args)]
#[command(after_help = "\
Prints a bead a line, as `[0, 1]:[0]`, counting from 0. With -o or --to, it writes sentence pairs.

Example:
  tolmach align-sentences book.fr book.en --split -o corpus.fr corpus.en")]
pub(crate) struct AlignSentences {
    /// A document, one sentence a line
    #[arg(value_name = "SRC")]
    source: PathBuf,

    /// Its translation
    #[arg(value_name = "TGT")]
    target: PathBuf,

    /// What to go by
    #[arg(long, value_enum, default_value = "combined")]
    method: MethodName,

    /// Lines are paragraphs, to be split as `split-sentences` does
    #[arg(long)]
    split: bool,

    /// Add each bead's confidence, as `[0, 1]:[0]:0.987`
    #[arg(long, conflicts_with_all = ["output", "to"])]
    scores: bool,

    /// Leave out beads whose confidence is lower
    #[arg(long, value_name = "P", default_value_t = 0.0)]
    min_confidence: f32,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    languages: LanguageArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// Length, cognates, and a lexicon that it learns
    Combined,
    /// Length alone, after Gale and Church
    #[value(alias = "gale-church")]
    Length,
    /// Numbers, punctuation and words that begin alike
    Cognates,
}

impl AlignSentences {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let paths = [self.source.clone(), self.target.clone()];
        ensure!(
            paths != ["-", "-"].map(PathBuf::from),
            UsageError::of("only one document can be standard input")
        );
        ensure!(
            (0.0..=1.0).contains(&self.min_confidence),
            UsageError::of("--min-confidence must be from 0 to 1")
        );
        self.output.check(&paths)?;
        let documents = [
            Lines::read(context.input.open(&paths[0])?)?,
            Lines::read(context.input.open(&paths[1])?)?,
        ];
        let [source, target] = documents.each_ref().map(|lines| match self.split {
            true => Vec::from_iter(lines.iter().flat_map(split_sentences)),
            false => Vec::from_iter(lines.iter()),
        });
        let method = match self.method {
            MethodName::Combined => SentenceMethod::Combined,
            MethodName::Length => SentenceMethod::Length,
            MethodName::Cognates => SentenceMethod::Cognates,
        };
        let mut beads = method.align(&source, &target, &context.console.monitor())?;
        beads.retain(|bead| bead.confidence >= self.min_confidence);
        context.console.finish();
        if !self.output.is_given() {
            let line = |bead: &Bead| {
                if self.scores {
                    format!("{bead}:{:.3}", bead.confidence)
                } else {
                    bead.to_string()
                }
            };
            return print_lines(beads.iter().map(line));
        }
        let corpus = ParallelCorpus::from_beads(&source, &target, &beads);
        self.output.write(&corpus, &self.languages.both())?;
        let [pairs, sources, targets] = [corpus.len(), source.len(), target.len()].map(Thousands);
        context
            .console
            .note(&format!("Wrote {pairs} pairs from {sources} and {targets} sentences"));
        Ok(())
    }
}
