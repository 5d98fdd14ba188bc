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

    /// Print tokens, with the source positions after each phrase, as in `the house |0-1|`
    #[arg(long, conflicts_with_all = ["json", "explain", "trace"])]
    segmentation: bool,

    /// Print ` ||| ` and the links between tokens after each translation
    #[arg(long, conflicts_with_all = ["json", "explain", "trace"])]
    links: bool,

    /// Do so in the list of the N best
    #[arg(long, requires = "n_best")]
    n_best_links: bool,

    /// Save a line of links for each translation
    #[arg(long, value_name = "FILE", conflicts_with_all = ["explain", "trace"])]
    links_file: Option<PathBuf>,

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

/// The text for each of a printer's outputs, with its line ends.
#[derive(Default)]
pub(super) struct Reply {
    printed: String,
    listed: String,
    links: String,
}

pub(super) struct Printer {
    /// Without it, standard output.
    translations: Option<OutputFile>,
    lists: Option<OutputFile>,
    links: Option<OutputFile>,
}

impl OutputArgs {
    fn file(&self) -> Option<&Path> {
        self.n_best_file.as_deref().filter(|&path| path != Path::new("-"))
    }

    pub(super) fn needs_lines(&self) -> bool {
        let has_links = self.segmentation || self.links || self.links_file.is_some();
        self.n_best.is_some() || self.json || self.explain || self.trace || has_links
    }

    pub(super) fn check<'a>(
        &self,
        inputs: impl IntoIterator<Item = &'a PathBuf> + Clone,
    ) -> Result<()> {
        let mut files = self.file().into_iter().chain(self.links_file.as_deref());
        files.try_for_each(|path| check_output(path, inputs.clone()))
    }

    pub(super) fn printer(&self, destination: Option<&Path>) -> Result<Printer> {
        let create = |path: Option<&Path>| path.map(OutputFile::create_text).transpose();
        let links = create(self.links_file.as_deref())?;
        Ok(Printer { translations: create(destination)?, lists: create(self.file())?, links })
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
            return Ok(Reply { printed: steps.collect::<String>() + "\n", ..Reply::default() });
        }
        if self.explain {
            let answer = translator.answer(&query.n_best(2).distinct(true))?;
            return Ok(Reply {
                printed: format!("{}\n", answer.explain(weights)),
                ..Reply::default()
            });
        }
        let query = if self.json { query.with_confidence() } else { query };
        let mut answer = translator.answer(
            &query.n_best(self.n_best.map_or(1, NonZeroUsize::get)).distinct(self.distinct),
        )?;
        if self.segmentation {
            answer.texts = (0..answer.texts.len())
                .filter_map(|rank| answer.moses_segmentation(rank))
                .collect();
        }
        let links = |rank: usize| answer.moses_links(rank).unwrap_or_default();
        let line = |text: String, rank: usize, has_links: bool| match has_links {
            true => format!("{text} ||| {}\n", links(rank)),
            false => text + "\n",
        };
        let list = || {
            let lines = translator.n_best_lines(id, &answer).into_iter().enumerate();
            String::from_iter(lines.map(|(rank, text)| line(text, rank, self.n_best_links)))
        };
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
            line(one_line(&answer.texts[0]), 0, self.links)
        };
        let links = self.links_file.as_ref().map(|_| links(0) + "\n").unwrap_or_default();
        Ok(Reply { printed, listed: self.file().map(|_| list()).unwrap_or_default(), links })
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
            replies.iter().try_for_each(|reply| file.write(reply.listed.as_bytes()))?;
        }
        if let Some(file) = &mut self.links {
            replies.iter().try_for_each(|reply| file.write(reply.links.as_bytes()))?;
        }
        let mut printed = replies.into_iter().map(|reply| reply.printed);
        match &mut self.translations {
            Some(file) => Ok(printed.try_for_each(|text| file.write(text.as_bytes()))?),
            None => print_text(printed),
        }
    }

    pub(super) fn finish(self) -> Result<()> {
        Ok([self.lists, self.links, self.translations]
            .into_iter()
            .flatten()
            .try_for_each(OutputFile::commit)?)
    }
}
