//! `tolmach phrases interpolate`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use tolmach::io::{OutputFile, Thousands};

use super::{open_table, table_file};
use crate::input::check_output;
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
        ensure!((0.0..=1.0).contains(&self.weight), UsageError::of("--weight must be from 0 to 1"));
        let inputs = [&self.first, &self.second].map(|path| table_file(path));
        check_output(&self.output, &inputs)?;
        let (first, second) =
            (open_table(&self.first, context)?, open_table(&self.second, context)?);
        context.console.stage("Interpolating", 0);
        let (table, mut file) =
            (first.interpolated(&second, self.weight)?, OutputFile::create_text(&self.output)?);
        table.write_moses_phrases(&mut file)?;
        file.commit()?;
        context.console.note(&format!(
            "Saved {} phrase pairs in {}",
            Thousands(table.len()),
            self.output.display()
        ));
        Ok(())
    }
}
