//! Saving what commands make, and never over their input.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use tolmach::io::{OutputFile, Thousands, check_writable};
use tolmach::lm::NgramModel;
use tolmach::phrase::Table;

use crate::{Context, UsageError};

/// Checks before any work that `output` can be saved, and would not replace one of `inputs`.
pub(crate) fn check_output<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    if output == Path::new("-") {
        bail!(UsageError::of("the output must be a file; `-` is only for input"));
    }
    let is_output = |input: &PathBuf| {
        output.is_file()
            && input
                .canonicalize()
                .is_ok_and(|input| output.canonicalize().is_ok_and(|output| input == output))
    };
    if inputs.into_iter().any(is_output) {
        bail!(UsageError(format!(
            "{} is an input, and saving would replace it; choose another name",
            output.display()
        )));
    }
    Ok(check_writable(output)?)
}

pub(crate) fn save_text(text: &str, path: &Path) -> Result<()> {
    let mut file = OutputFile::create_text(path)?;
    file.write(text.as_bytes())?;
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

pub(crate) fn print_arpa(model: &NgramModel, context: &Context) -> Result<()> {
    context.console.finish();
    let mut file = OutputFile::standard_output();
    model.write_arpa(&mut file)?;
    Ok(file.commit()?)
}
