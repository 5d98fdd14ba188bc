//! `tolmach phrases interpolate`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use tolmach::phrase::PhraseModelSettings;

use super::{open_table, table_file};
use crate::save::{check_output, save_table};
use crate::{Context, UsageError};

#[derive(Args)]
#[command(
    after_help = "Example:\n  tolmach phrases interpolate general.table medical.table --weight 0.7 -o mixed.table"
)]
pub(crate) struct Interpolate {
    /// A model, a moses.ini or a text table
    first: PathBuf,

    /// Another, with as many scores
    second: PathBuf,

    /// The second table's share
    #[arg(long, value_name = "SHARE", default_value_t = 0.5, allow_negative_numbers = true)]
    weight: f32,

    /// Where to save the text table; compressed if the name ends in .gz
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl Interpolate {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let mut settings = PhraseModelSettings::default();
        settings.weight = self.weight;
        settings.check().map_err(UsageError::of)?;
        let inputs = [&self.first, &self.second].map(|path| table_file(path));
        check_output(&self.output, &inputs)?;
        let (first, second) =
            (open_table(&self.first, context)?, open_table(&self.second, context)?);
        context.console.stage("Interpolating", 0);
        save_table(
            &first.interpolated(&second, self.weight)?,
            "phrase pairs",
            &self.output,
            context,
        )
    }
}
