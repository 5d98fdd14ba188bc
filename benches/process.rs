//! Timing a whole process.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub(crate) seconds: f64,
    /// The peak of resident memory, by GNU time.
    pub(crate) megabytes: f64,
}

/// Runs `program` in `folder` with arguments parted by spaces, and its standard output to a file.
pub(crate) fn measure(
    program: &Path,
    arguments: &str,
    folder: &Path,
    output: &str,
) -> Result<Cost> {
    let program = program.canonicalize().unwrap_or_else(|_| program.to_owned());
    let mut command = Command::new("time");
    command.args(["-f", "%M", "-o", "memory"]).arg(&program).args(arguments.split(' '));
    command.current_dir(folder).stdout(File::create(folder.join(output))?);
    let started = Instant::now();
    let result = command.output().context("cannot run GNU time")?;
    let seconds = started.elapsed().as_secs_f64();
    ensure!(
        result.status.success(),
        "{} failed: {}",
        program.display(),
        String::from_utf8_lossy(&result.stderr)
    );
    let kibibytes: f64 = fs::read_to_string(folder.join("memory"))?.trim().parse()?;
    Ok(Cost { seconds, megabytes: kibibytes * 1024.0 / 1e6 })
}
