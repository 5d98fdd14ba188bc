//! `tolmach align`.

use anyhow::Result;
use clap::Args;
use tolmach::align::{Aligner, AlignerSettings};
use tolmach::corpus::BlankTokenizer;

use crate::input::CorpusArgs;
use crate::report::print_lines;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(after_help = "\
Prints a line of `source-target` positions, counted from 0, for each sentence pair.

Example:
  tolmach align corpus.fr corpus.en > corpus.links")]
pub(crate) struct Align {
    #[command(flatten)]
    corpus: CorpusArgs,

    /// The probability that a link must exceed; lower gives more links
    #[arg(long, value_name = "P", default_value_t = AlignerSettings::default().threshold)]
    threshold: f32,
}

impl Align {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let mut settings = AlignerSettings::default();
        settings.threshold = self.threshold;
        settings.check().map_err(UsageError::of)?;
        let bitext = self.corpus.read(context)?.tokenize(&BlankTokenizer);
        let monitor = context.console.monitor();
        let alignments =
            Aligner::train(&bitext, &settings, &monitor)?.align_all(&bitext, &monitor)?;
        context.console.finish();
        print_lines(alignments)
    }
}
