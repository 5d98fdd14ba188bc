//! `tolmach tag`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};
use serde_json::json;
use tolmach::core::{Tagger, split_blanks};
use tolmach::io::Thousands;
use tolmach::tag::{PerceptronTagger, TaggerSettings, Treebank};

use super::tokenize::rewrite_lines;
use crate::Context;
use crate::report::ReportArgs;
use crate::save::check_output;

#[derive(Subcommand)]
pub(crate) enum Tag {
    /// Train a tagger on a CoNLL-U treebank
    #[command(after_help = "Example:\n  tolmach tag train fr-train.conllu -o fr.tagger")]
    Train {
        #[command(flatten)]
        treebank: TreebankArgs,

        /// Where to save the tagger
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,

        /// Passes over the treebank
        #[arg(long, value_name = "N", default_value_t = TaggerSettings::default().iterations as u32)]
        #[arg(value_parser = clap::value_parser!(u32).range(1..))]
        iterations: u32,

        /// The same seed gives the same tagger
        #[arg(long, value_name = "N", default_value_t = TaggerSettings::default().seed)]
        seed: u64,
    },
    /// Tag tokenised text, as `word|TAG`
    Text {
        /// A tagger from `tolmach tag train`
        #[arg(short, long, value_name = "FILE")]
        model: PathBuf,

        /// One sentence a line
        #[arg(default_value = "-")]
        text: PathBuf,
    },
    /// Measure a tagger's accuracy on a treebank's words
    Score {
        /// A tagger from `tolmach tag train`
        #[arg(short, long, value_name = "FILE")]
        model: PathBuf,

        #[command(flatten)]
        treebank: TreebankArgs,

        #[command(flatten)]
        report: ReportArgs,
    },
}

#[derive(Args)]
pub(crate) struct TreebankArgs {
    /// A CoNLL-U file
    treebank: PathBuf,

    /// Put its words in lower case, as the text to be tagged is
    #[arg(long)]
    lowercase: bool,
}

impl TreebankArgs {
    fn read(&self, context: &Context) -> Result<Treebank> {
        let treebank = Treebank::read(context.input.open(&self.treebank)?)?;
        Ok(if self.lowercase { treebank.lowercased() } else { treebank })
    }
}

impl Tag {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Train { treebank, output, iterations, seed } => {
                check_output(&output, [&treebank.treebank])?;
                let (treebank, mut settings) = (treebank.read(context)?, TaggerSettings::default());
                (settings.iterations, settings.seed) = (iterations as usize, seed);
                let tagger =
                    PerceptronTagger::train(&treebank, &settings, &context.console.monitor())?;
                tagger.save(&output)?;
                let (tags, words) = (tagger.tag_names().len(), Thousands(treebank.len()));
                context
                    .console
                    .note(&format!("Saved {}: {tags} tags from {words} words", output.display()));
                Ok(())
            }
            Self::Text { model, text } => {
                let tagger = PerceptronTagger::open(model)?;
                let names = tagger.tag_names();
                rewrite_lines(&text, context, |line| tagged(line, &tagger, &names))
            }
            Self::Score { model, treebank, report } => {
                let (tagger, treebank) = (PerceptronTagger::open(model)?, treebank.read(context)?);
                let (accuracy, words) = (tagger.accuracy(&treebank), treebank.len());
                let text = format!("Accuracy = {accuracy:.2}% of {} words", Thousands(words));
                report.print(&json!({ "accuracy": accuracy, "words": words }), [text])
            }
        }
    }
}

fn tagged(line: &str, tagger: &PerceptronTagger, names: &[String]) -> String {
    let tokens = Vec::from_iter(split_blanks(line));
    let pairs = tokens.iter().zip(tagger.tag(&tokens));
    Vec::from_iter(pairs.map(|(token, tag)| format!("{token}|{}", names[usize::from(tag.0)])))
        .join(" ")
}
