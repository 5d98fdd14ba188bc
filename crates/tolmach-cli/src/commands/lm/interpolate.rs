//! `tolmach lm interpolate`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{ArgGroup, Args};
use serde_json::json;
use tolmach::corpus::{BlankTokenizer, Lines};
use tolmach::lm::{Mixture, Perplexity};

use super::files::OutputArgs;
use crate::model::ArpaArgs;
use crate::report::ReportArgs;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(
    after_help = "Example:\n  tolmach lm interpolate news.arpa help.arpa --dev dev.en -o both.arpa"
)]
#[command(group(ArgGroup::new("weights").required(true).args(["dev", "weight"])))]
pub(crate) struct Interpolate {
    /// An ARPA file, a KenLM trie, or a model from `tolmach lm train`
    first: PathBuf,

    /// Another
    second: PathBuf,

    /// Fit the weights to this tokenised text
    #[arg(long, value_name = "FILE")]
    dev: Option<PathBuf>,

    /// The weight of the first model, from 0 to 1
    #[arg(long, value_name = "X")]
    weight: Option<f64>,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    arpa: ArpaArgs,

    #[command(flatten)]
    report: ReportArgs,
}

impl Interpolate {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        self.output.check([&self.first, &self.second].into_iter().chain(&self.dev))?;
        let read = |path: &PathBuf| -> Result<_> {
            Ok(Lines::read(context.input.open(path)?)?.tokenize(&BlankTokenizer))
        };
        let dev = self.dev.as_ref().map(read).transpose()?;
        let models =
            [self.arpa.open(&self.first, context)?, self.arpa.open(&self.second, context)?];
        context.console.stage("Merging the models", 0);
        let mixture = match &dev {
            Some(text) => Mixture::fit(models, text)?,
            None => {
                Mixture::new(models, self.weight.unwrap_or_default()).map_err(UsageError::of)?
            }
        };
        let (model, weight) = (mixture.merged()?, mixture.weight());
        self.output.save(&model, context)?;
        context.console.finish();

        let perplexity = dev.map(|text| {
            let mut totals = Perplexity::default();
            for line in 0..text.len() {
                totals.add(&model, text.tokens(line));
            }
            totals.of_all_words()
        });
        let on_dev = perplexity.map(|own| format!("; perplexity {own:.3} on the dev text"));
        let text =
            format!("Weights {weight:.4} and {:.4}{}", 1.0 - weight, on_dev.unwrap_or_default());
        if self.output.is_printed() {
            context.console.note(&text);
            return Ok(());
        }
        self.report
            .print(&json!({ "weights": [weight, 1.0 - weight], "perplexity": perplexity }), [text])
    }
}
