//! `tolmach distortion`.

use std::path::PathBuf;

use anyhow::{Context as _, Result};
use clap::{Args, value_parser};
use serde_json::{Value, json};
use tolmach::Translator;
use tolmach::core::composed;
use tolmach::reorder::DistortionClass;

use crate::Context;
use crate::report::{number, print_text};
use crate::save::{check_output, save_text};

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach distortion -m fr-en.tolmach européenne > curves.svg")]
pub(crate) struct Distortion {
    /// A model from `tolmach train --reordering discriminative`
    #[arg(short, long)]
    model: PathBuf,

    /// A source word, cased as it is inside a sentence
    word: String,

    /// Its tag [default: what the model gives the word alone]
    #[arg(long)]
    tag: Option<String>,

    /// The words in its sentence [default: the median in training]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(5..=1000))]
    length: Option<u16>,

    /// Where to save the picture [default: standard output]
    #[arg(short, long, visible_alias = "svg", value_name = "FILE")]
    output: Option<PathBuf>,

    /// Print the log probabilities as JSON instead
    #[arg(long, conflicts_with = "output")]
    json: bool,
}

impl Distortion {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        self.output.iter().try_for_each(|path| check_output(path, [&self.model]))?;
        let translator = Translator::open(&self.model)?;
        translator.verify()?;
        let lacking = || {
            format!(
                "{} has no distortion classifiers\n  Train it with `--reordering future,discriminative`.",
                self.model.display()
            )
        };
        let model = translator.discriminative_distortion().with_context(lacking)?;
        let curves =
            model.curves(&composed(&self.word), self.tag.as_deref(), self.length.map(usize::from));
        if !curves.is_known {
            context.console.warn(&format!(
                "`{}` has no weights of its own, so only its tag and place count",
                self.word
            ));
        }
        if curves.tag.is_empty() {
            context.console.warn("the model has no tagger, so give the word's tag with --tag");
        }
        if self.json {
            let numbers =
                |scores: [f32; DistortionClass::COUNT]| Value::from_iter(scores.map(number));
            let figures = json!({
                "word": curves.word,
                "tag": curves.tag,
                "length": curves.length,
                "classes": Vec::from_iter(DistortionClass::all().map(|class| class.to_string())),
                "inbound": curves.predictions.map(|one| numbers(one.inbound)),
                "outbound": curves.predictions.map(|one| numbers(one.outbound)),
            });
            return print_text([format!("{figures}\n")]);
        }
        let Some(path) = &self.output else { return print_text([curves.to_svg()]) };
        save_text(&curves.to_svg(), path)
    }
}
