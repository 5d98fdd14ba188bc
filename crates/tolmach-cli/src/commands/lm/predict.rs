//! `tolmach lm next` and `tolmach lm sample`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::{Value, json};
use tolmach::core::{composed, split_blanks};
use tolmach::lm::{Prediction, SamplingSettings, arpa_spelling};

use super::files::ModelArgs;
use crate::report::print_lines;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(after_help = "\
Prints a line for each start: words and their probabilities, with tabs between them. `</s>` is the
end of the sentence.

Example:
  echo 'the european' | tolmach lm next -m en.arpa")]
pub(crate) struct Next {
    #[command(flatten)]
    model: ModelArgs,

    /// Tokenised starts of sentences, one a line
    #[arg(default_value = "-")]
    text: PathBuf,

    /// How many words to list
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    count: usize,

    /// Print a line of JSON for each start, in which the end of the sentence is null
    #[arg(long)]
    json: bool,
}

impl Next {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let model = self.model.open(context)?;
        let mut reader = context.input.open(&self.text)?;
        while let Some(line) = reader.next_line()? {
            let next = model.next_words(&Vec::from_iter(split_blanks(line)), self.count);
            print_lines([if self.json { as_json(&next).to_string() } else { as_text(&next) }])?;
        }
        Ok(())
    }
}

fn as_json(next: &[Prediction<'_>]) -> Value {
    next.iter().map(|own| json!({ "word": own.word, "probability": own.probability })).collect()
}

fn as_text(next: &[Prediction<'_>]) -> String {
    let cells = |own: &Prediction<'_>| {
        format!("{}\t{:.6}", own.word.map_or("</s>".into(), arpa_spelling), own.probability)
    };
    Vec::from_iter(next.iter().map(cells)).join("\t")
}

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach lm sample -m en.arpa -n 3 --start 'the european'")]
pub(crate) struct Sample {
    #[command(flatten)]
    model: ModelArgs,

    /// How many sentences to draw
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    count: usize,

    /// The tokens that each begins with
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    start: String,

    /// Below 1 favours likely words, and 0 always takes the likeliest
    #[arg(long, value_name = "X", default_value_t = SamplingSettings::default().temperature)]
    temperature: f64,

    /// The most words to draw for a sentence
    #[arg(long, value_name = "N", default_value_t = SamplingSettings::default().max_words)]
    max_words: usize,

    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = SamplingSettings::default().seed)]
    seed: u64,
}

impl Sample {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let (model, mut settings) = (self.model.open(context)?, SamplingSettings::default());
        (settings.temperature, settings.max_words) = (self.temperature, self.max_words);
        settings.seed = self.seed;
        let start = composed(&self.start);
        let start = Vec::from_iter(split_blanks(&start));
        let sentences = model.sample(&start, &settings).map_err(UsageError::of)?;
        print_lines(sentences.take(self.count).map(|rest| [&start[..], &rest].concat().join(" ")))
    }
}
