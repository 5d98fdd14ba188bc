//! The flags that constrain or choose a translation.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use regex::Regex;
use tolmach::{Glossary, Query, Translator};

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

fn scale(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|scale| (0.0..=f32::MAX).contains(scale)).ok_or("give a number from 0")
}

impl QueryArgs {
    pub(super) fn needs_lines(&self) -> bool {
        !self.keep.is_empty() || self.complete || self.mbr
    }

    pub(super) fn read_glossary(
        &self,
        translator: &Translator,
        context: &Context,
    ) -> Result<Option<Glossary>> {
        let Some(path) = &self.glossary else { return Ok(None) };
        Ok(Some(Glossary::read(context.input.open(path)?, translator.tokenization())?))
    }

    pub(super) fn of<'a>(&self, line: &'a str, glossary: Option<&'a Glossary>) -> Query<'a> {
        let (sentence, typed) =
            line.split_once('\t').filter(|_| self.complete).unwrap_or((line, ""));
        let kept = self.keep.iter().flat_map(|pattern| pattern.find_iter(sentence));
        let query = kept.fold(Query::new(sentence).completing(typed), |query, found| {
            query.keeping(found.range())
        });
        let query = glossary.into_iter().fold(query, Query::with_glossary);
        if self.mbr { query.least_risk(self.mbr_size.get(), self.mbr_scale) } else { query }
    }
}
