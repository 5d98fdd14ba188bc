//! Results that more than one command saves.

use std::path::Path;

use anyhow::Result;
use tolmach::io::{OutputFile, Thousands};
use tolmach::phrase::Table;

use crate::Context;

pub(crate) fn save_svg(picture: &str, path: &Path) -> Result<()> {
    let mut file = OutputFile::create(path)?;
    file.write(picture.as_bytes())?;
    Ok(file.commit()?)
}

/// Saves a Moses phrase table, and says how many it has of what it calls `pairs`.
pub(crate) fn save_table(table: &Table, pairs: &str, path: &Path, context: &Context) -> Result<()> {
    let mut file = OutputFile::create_text(path)?;
    table.write_moses_phrases(&mut file)?;
    file.commit()?;
    context.console.note(&format!(
        "Saved {} {pairs} in {}",
        Thousands(table.len()),
        path.display()
    ));
    Ok(())
}
