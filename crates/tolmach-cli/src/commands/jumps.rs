//! `tolmach jumps`.

use std::path::Path;

use anyhow::Result;
use clap::{Args, value_parser};
use serde_json::json;
use tolmach::align::AlignerSettings;
use tolmach::core::{Alignment, Bitext, BlankTokenizer};
use tolmach::io::{LinkFormat, read_a3};

use crate::Context;
use crate::corpus::CorpusArgs;
use crate::input::LinkArgs;
use crate::report::ReportArgs;

#[derive(Args)]
#[command(after_help = "\
A jump is a link's target position less its source position. With no links, the corpus is aligned.

Examples:
  tolmach jumps giza.A3.final.gz
  tolmach jumps corpus.fr corpus.en --alignment corpus.links")]
#[command(mut_arg("files", |files| files.value_name("A3FILE|CORPUS").help("A GIZA++ A3 file, or a tokenised corpus as two files or one")))]
pub(crate) struct Jumps {
    #[command(flatten)]
    corpus: CorpusArgs,

    #[command(flatten)]
    links: LinkArgs,

    /// Every Nth pair is for development, and the next for testing
    #[arg(long, value_name = "N", default_value_t = 50, value_parser = value_parser!(u32).range(3..))]
    hold_out_every: u32,

    /// The source word to give sample probabilities for [default: the commonest]
    #[arg(long)]
    word: Option<String>,

    #[command(flatten)]
    report: ReportArgs,
}

impl Jumps {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let (bitext, links) = self.read(context)?;
        let study = tolmach::study_jumps(
            &bitext,
            &links,
            self.hold_out_every as usize,
            self.word.as_deref(),
            &context.console.monitor(),
        )?;
        context.console.finish();
        self.report.print(&json!(study), [study.to_string()])
    }

    fn read(&self, context: &Context) -> Result<(Bitext, Vec<Alignment>)> {
        if let ([path], None) = (&self.corpus.files[..], &self.links.alignment)
            && is_a3(path, context)
        {
            context.console.stage("Reading the links", 0);
            return Ok(read_a3(context.input.open(path)?)?);
        }
        let bitext = self.corpus.read(context)?.tokenize(&BlankTokenizer);
        let links = self.links.read_or_align(context, &bitext, &AlignerSettings::unrefined())?;
        Ok((bitext, links))
    }
}

/// A pipe cannot be read twice, and is taken to be one.
fn is_a3(path: &Path, context: &Context) -> bool {
    !path.is_file()
        || context.input.open_links(path).is_ok_and(|links| links.format() == LinkFormat::A3)
}
