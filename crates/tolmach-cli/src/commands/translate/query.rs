//! The flags that constrain or choose a translation.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use regex::Regex;
use tolmach::core::SuggestionMode;
use tolmach::{Glossary, Query, Translator, XmlInput};

use crate::Context;

#[derive(Args)]
pub(super) struct QueryArgs {
    /// Lines of a term, a tab and its translation; a term alone is left as it is
    #[arg(long, value_name = "FILE")]
    pub(super) glossary: Option<PathBuf>,

    /// Leave alone the text that this regular expression matches; may be repeated
    #[arg(long, value_name = "PATTERN")]
    keep: Vec<Regex>,

    /// Each line is a sentence, a tab and the start of its translation, which is completed
    #[arg(long)]
    complete: bool,

    /// Read Moses's markup: <x translation="...">, <wall/> and <zone>
    #[arg(long, value_enum, value_name = "MODE", conflicts_with_all = ["keep", "complete"])]
    xml_input: Option<XmlMode>,

    /// Move no word across a punctuation mark
    #[arg(long)]
    monotone_at_punctuation: bool,

    /// Choose by minimum Bayes risk among the best translations
    #[arg(long)]
    mbr: bool,

    /// How many to choose among
    #[arg(long, value_name = "N", default_value = "100", requires = "mbr")]
    mbr_size: NonZeroUsize,

    /// The larger, the more the best-scoring translations count
    #[arg(long, value_name = "X", default_value = "1", requires = "mbr", value_parser = scale)]
    mbr_scale: f32,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum XmlMode {
    /// Only the given translations are used for their words
    Exclusive,
    /// They compete with the model's own
    Inclusive,
    /// The model's own are used too, if they contain the first that is given
    Constraint,
    /// Only walls and zones are used
    Ignore,
    /// The markup is ordinary text
    PassThrough,
}

fn scale(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|scale| (0.0..=f32::MAX).contains(scale)).ok_or("give a number from 0")
}

impl QueryArgs {
    pub(super) fn needs_lines(&self) -> bool {
        !self.keep.is_empty()
            || self.complete
            || self.mbr
            || self.is_xml()
            || self.monotone_at_punctuation
    }

    pub(super) fn is_xml(&self) -> bool {
        self.xml_input.is_some_and(|mode| mode != XmlMode::PassThrough)
    }

    /// The line's markup, if there is to be any.
    pub(super) fn parse(&self, line: &str) -> Result<Option<XmlInput>> {
        Ok(self.is_xml().then(|| XmlInput::parse(line)).transpose()?)
    }

    pub(super) fn read_glossary(
        &self,
        translator: &Translator,
        context: &Context,
    ) -> Result<Option<Glossary>> {
        let Some(path) = &self.glossary else { return Ok(None) };
        Ok(Some(Glossary::read(context.input.open(path)?, translator.tokenization())?))
    }

    pub(super) fn of<'a>(
        &self,
        line: &'a str,
        parsed: Option<&'a XmlInput>,
        glossary: Option<&'a Glossary>,
    ) -> Query<'a> {
        let query = match parsed.zip(self.xml_input) {
            Some((input, XmlMode::Exclusive)) => input.query(SuggestionMode::Exclusive),
            Some((input, XmlMode::Inclusive)) => input.query(SuggestionMode::Inclusive),
            Some((input, XmlMode::Constraint)) => input.query(SuggestionMode::Constraint),
            Some((input, _)) => input.query_without_translations(),
            None => {
                let (sentence, typed) =
                    line.split_once('\t').filter(|_| self.complete).unwrap_or((line, ""));
                let kept = self.keep.iter().flat_map(|pattern| pattern.find_iter(sentence));
                kept.map(|found| found.range())
                    .fold(Query::new(sentence).completing(typed), Query::keeping)
            }
        };
        let query =
            if self.monotone_at_punctuation { query.with_walls_at_punctuation() } else { query };
        let query = glossary.into_iter().fold(query, Query::with_glossary);
        if self.mbr { query.least_risk(self.mbr_size.get(), self.mbr_scale) } else { query }
    }
}
