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

    /// Print a line of JSON for each sentence, with its confidence, score, features and links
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

pub(super) struct Printer {
    /// Without it, standard output.
    translations: Option<OutputFile>,
    lists: Option<OutputFile>,
}

impl OutputArgs {
    fn file(&self) -> Option<&Path> {
        self.n_best_file.as_deref().filter(|&path| path != Path::new("-"))
    }

    pub(super) fn needs_lines(&self) -> bool {
        self.n_best.is_some() || self.json || self.explain || self.trace
    }

    pub(super) fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        self.file().map_or(Ok(()), |path| check_output(path, inputs))
    }

    pub(super) fn printer(&self, destination: Option<&Path>) -> Result<Printer> {
        let create = |path: Option<&Path>| path.map(OutputFile::create_text).transpose();
        Ok(Printer { translations: create(destination)?, lists: create(self.file())? })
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
        let query = if self.json { query.with_confidence() } else { query };
        let answer = translator.answer(
            &query.n_best(self.n_best.map_or(1, NonZeroUsize::get)).distinct(self.distinct),
        )?;
        let list = || translator.n_best_lines(id, &answer).join("\n") + "\n";
        let printed = if self.json {
            let mut object = describe(&answer, 0, weights);
            object["source"] = json!(answer.source);
            object["exact_match"] = json!(answer.is_exact_match);
            if let Some(confidence) = &answer.confidence {
                object["confidence"] = json!(number(confidence.sentence));
                object["word_confidence"] =
                    json!(Vec::from_iter(confidence.words.iter().copied().map(number)));
            }
            if self.n_best.is_some() {
                object["n_best"] =
                    (0..answer.texts.len()).map(|rank| describe(&answer, rank, weights)).collect();
            }
            format!("{object}\n")
        } else if self.n_best.is_some() && self.file().is_none() {
            list()
        } else {
            format!("{}\n", one_line(&answer.texts[0]))
        };
        Ok(Reply(printed, self.file().map(|_| list()).unwrap_or_default()))
    }
}

/// A stored translation from a catalogue may have line ends that its source lacks.
fn one_line(text: &str) -> String {
    text.replace('\n', " ")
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
        if let Some(file) = &mut self.lists {
            replies.iter().try_for_each(|Reply(_, listed)| file.write(listed.as_bytes()))?;
        }
        let mut printed = replies.into_iter().map(|Reply(printed, _)| printed);
        match &mut self.translations {
            Some(file) => Ok(printed.try_for_each(|text| file.write(text.as_bytes()))?),
            None => print_text(printed),
        }
    }

    pub(super) fn finish(self) -> Result<()> {
        Ok([self.lists, self.translations]
            .into_iter()
            .flatten()
            .try_for_each(OutputFile::commit)?)
    }
}
