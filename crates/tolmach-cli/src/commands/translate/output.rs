//! What is printed for each line.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use serde_json::{Value, json};
use tolmach::core::{Span, Weights};
use tolmach::io::OutputFile;
use tolmach::{Answer, Query, Translator};

use crate::report::{by_feature, number, print_text};
use crate::save::check_output;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArgs {
    /// List the N best translations as Moses does, or under --json in each object
    #[arg(long, value_name = "N")]
    n_best: Option<NonZeroUsize>,

    /// Where to list them [default: standard output, in place of the translations]
    #[arg(long, value_name = "FILE", requires = "n_best")]
    n_best_file: Option<PathBuf>,

    /// List only translations that differ in their words
    #[arg(long, requires = "n_best")]
    distinct: bool,

    /// Print a line of JSON for each sentence, with its score, features, segments and links
    #[arg(long)]
    json: bool,

    /// Print why each translation won
    #[arg(long, conflicts_with_all = ["json", "n_best", "mbr"])]
    explain: bool,

    /// Print each step of a greedy decoder
    #[arg(long, conflicts_with_all = ["json", "n_best", "mbr", "explain"])]
    trace: bool,
}

/// The text for standard output, and that for the n-best file, with their line ends.
pub(super) struct Reply(String, String);

pub(super) struct Printer(Option<OutputFile>);

impl OutputArgs {
    fn file(&self) -> Option<&Path> {
        self.n_best_file.as_deref().filter(|&path| path != Path::new("-"))
    }

    pub(super) fn printer<'a>(
        &self,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Printer> {
        let Some(path) = self.file() else { return Ok(Printer(None)) };
        check_output(path, inputs)?;
        Ok(Printer(Some(OutputFile::create_text(path)?)))
    }

    pub(super) fn reply(
        &self,
        translator: &Translator,
        id: usize,
        query: Query<'_>,
    ) -> Result<Reply> {
        let weights = translator.weights();
        if self.trace {
            let steps = translator.trace(&query)?.into_iter().map(|step| format!("{step}\n"));
            return Ok(Reply(steps.collect::<String>() + "\n", String::new()));
        }
        if self.explain {
            let answer = translator.answer(&query.n_best(2).distinct(true))?;
            return Ok(Reply(format!("{}\n", answer.explain(weights)), String::new()));
        }
        let answer = translator.answer(
            &query.n_best(self.n_best.map_or(1, NonZeroUsize::get)).distinct(self.distinct),
        )?;
        let list = || translator.n_best_lines(id, &answer).join("\n") + "\n";
        let printed = if self.json {
            let mut object = describe(&answer, 0, weights);
            object["source"] = json!(answer.source);
            if self.n_best.is_some() {
                object["n_best"] =
                    (0..answer.texts.len()).map(|rank| describe(&answer, rank, weights)).collect();
            }
            format!("{object}\n")
        } else if self.n_best.is_some() && self.file().is_none() {
            list()
        } else {
            format!("{}\n", answer.texts[0])
        };
        Ok(Reply(printed, self.file().map(|_| list()).unwrap_or_default()))
    }
}

fn describe(answer: &Answer, rank: usize, weights: &Weights) -> Value {
    let translation = &answer.translations[rank];
    let ends = |span: Span| [span.start(), span.end()];
    let segments = translation
        .segments
        .iter()
        .map(|segment| json!({ "source": ends(segment.source), "target": ends(segment.target) }));
    json!({
        "translation": answer.texts[rank],
        "score": number(translation.score),
        "features": by_feature(weights.split(&translation.features)),
        "tokens": translation.tokens,
        "segments": Vec::from_iter(segments),
        "links": Vec::from_iter(translation.links.iter().map(|link| [link.source(), link.target()])),
    })
}

impl Printer {
    pub(super) fn print(&mut self, replies: Vec<Reply>) -> Result<()> {
        if let Some(file) = &mut self.0 {
            replies.iter().try_for_each(|Reply(_, listed)| file.write(listed.as_bytes()))?;
        }
        print_text(replies.into_iter().map(|Reply(printed, _)| printed))
    }

    pub(super) fn finish(self) -> Result<()> {
        Ok(self.0.map_or(Ok(()), OutputFile::commit)?)
    }
}
