//! `sacrebleu`, for references that are files.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use tolmach::core::Metric;
use tolmach::metrics::{Bleu, Chrf, MetricTokenization, Ter};

use super::lacks;
use crate::Context;
use crate::metric::{TokenizerName, evaluate_lines};
use crate::report::print_lines;

/// Flags of several letters that it takes with one dash.
const LONG_FLAGS: [(&str, &str); 5] = [
    ("-tok", "--tokenize"),
    ("-lc", "--lowercase"),
    ("-cw", "--chrf-word-order"),
    ("-nc", "--no-color"),
    ("-sh", "--short"),
];

pub(super) fn respell(argument: &OsString) -> OsString {
    let known = LONG_FLAGS.iter().find(|(short, _)| argument == short);
    known.map_or_else(|| argument.clone(), |(_, long)| long.into())
}

#[derive(Args)]
#[command(args_override_self = true)]
pub(crate) struct Sacrebleu {
    /// Files of references, each with a line for every translation
    #[arg(value_name = "REF", required = true)]
    references: Vec<PathBuf>,

    /// Translations, one a line
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    input: PathBuf,

    /// What to measure
    #[arg(short, long, value_enum, num_args = 1.., default_value = "bleu")]
    metrics: Vec<MetricName>,

    /// How BLEU cuts text into words [default: 13a, or zh into Chinese]
    #[arg(long, value_enum)]
    tokenize: Option<TokenizerName>,

    /// Such as en-zh
    #[arg(short, long, value_name = "PAIR", default_value = "", hide_default_value = true)]
    language_pair: String,

    /// Make BLEU ignore case
    #[arg(long)]
    lowercase: bool,

    /// 2 gives chrF++
    #[arg(long, value_name = "N", default_value = "0", value_parser = ["0", "2"])]
    chrf_word_order: String,

    /// Print only the scores
    #[arg(short = 'b', long)]
    score_only: bool,

    /// Decimal places
    #[arg(short, long, value_name = "N", default_value_t = 1)]
    width: u8,

    /// How to print the scores
    #[arg(short, long, default_value = "json", value_parser = ["json", "text"])]
    format: String,

    /// Accepted, with no effect
    #[arg(long = "force", aliases = ["no-color", "quiet"], short = 'q')]
    _no_effect: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
enum MetricName {
    Bleu,
    Chrf,
    Ter,
}

impl Sacrebleu {
    pub(super) fn run(mut self, context: &Context) -> Result<()> {
        let (hypotheses, references) =
            context.input.read_with_references(&self.input, &self.references)?;
        self.metrics.sort_unstable();
        self.metrics.dedup();
        let mut results = Vec::new();
        for &name in &self.metrics {
            let (name, metric) = self.metric(name)?;
            let evaluation = evaluate_lines(&*metric, &hypotheses, &references)?;
            let score = format!("{:.*}", self.width.into(), evaluation.score);
            results.push(match (self.score_only, &self.format[..]) {
                (true, _) => score,
                (false, "text") => format!("{name}|{} = {score}", evaluation.signature),
                (false, _) => format!("{:#}", as_json(name, &score, &evaluation.signature)),
            });
        }
        match results.len() > 1 && self.format == "json" {
            true => print_lines(["[", &results.join(",\n"), "]"]),
            false => print_lines(results),
        }
    }

    fn metric(&self, name: MetricName) -> Result<(&'static str, Box<dyn Metric>)> {
        Ok(match name {
            MetricName::Bleu => {
                let mut bleu =
                    Bleu::new(match (self.tokenize, self.language_pair.rsplit('-').next()) {
                        (Some(name), _) => name.into(),
                        (None, Some("zh")) => MetricTokenization::Zh,
                        (None, Some(code @ ("ja" | "ko"))) => {
                            bail!(lacks("sacreBLEU", &format!("{code}-mecab")))
                        }
                        (None, _) => MetricTokenization::V13a,
                    });
                bleu.lowercase = self.lowercase;
                ("BLEU", Box::new(bleu))
            }
            MetricName::Chrf if self.chrf_word_order == "2" => {
                ("chrF2++", Box::new(Chrf::plus_plus()))
            }
            MetricName::Chrf => ("chrF2", Box::new(Chrf::default())),
            MetricName::Ter => ("TER", Box::new(Ter::default())),
        })
    }
}

fn as_json(name: &str, score: &str, signature: &str) -> Value {
    let mut object =
        json!({ "name": name, "score": score.parse::<f64>().ok(), "signature": signature });
    for (key, value) in signature.split('|').filter_map(|setting| setting.split_once(':')) {
        object[key] = json!(value);
    }
    object
}
