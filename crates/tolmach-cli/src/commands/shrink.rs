//! `tolmach shrink`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::json;
use tolmach::io::Thousands;

use crate::Context;
use crate::model::{ModelArgs, is_ini};
use crate::report::ReportArgs;
use crate::save::check_output;
use crate::size::parse_file_size;

#[derive(Args)]
#[command(
    after_help = "Example:\n  tolmach shrink -m fr-en.tolmach --max-size 10M -o small.tolmach"
)]
pub(crate) struct Shrink {
    #[command(flatten)]
    model: ModelArgs,

    /// Prune as little as fits in a file of this size, as in 10M [default: prune as training does]
    #[arg(long, value_name = "SIZE", value_parser = parse_file_size)]
    max_size: Option<usize>,

    /// Where to save the smaller model, which may be where it came from
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,

    #[command(flatten)]
    report: ReportArgs,
}

impl Shrink {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let ini = Some(&self.model.model).filter(|_| is_ini(&self.model.model, context));
        check_output(&self.output, ini)?;
        let translator = self.model.open(context)?;
        let small = translator.shrunk(self.max_size, &context.console.monitor())?;
        context.console.stage("Saving", 0);
        small.save(&self.output)?;
        context.console.finish();

        let (bytes, pairs, before) = (small.size()?, small.table().len(), translator.table().len());
        let figures =
            json!({ "bytes": bytes, "phrase_pairs": pairs, "phrase_pairs_before": before });
        let [bytes, pairs, before] = [bytes, pairs, before].map(Thousands);
        self.report
            .print(&figures, [format!("{bytes} bytes, with {pairs} of {before} phrase pairs")])
    }
}
