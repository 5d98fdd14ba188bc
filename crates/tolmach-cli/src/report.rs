//! Results on standard output.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anyhow::{Context, Result};
use clap::Args;
use serde_json::{Value, json};

pub(crate) fn print_lines(lines: impl IntoIterator<Item = impl Display>) -> Result<()> {
    print_text(lines.into_iter().map(|line| format!("{line}\n")))
}

/// Prints pieces that have their own line ends.
pub(crate) fn print_text(pieces: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    (pieces.into_iter().try_for_each(|piece| out.write_all(piece.as_ref())))
        .and_then(|()| out.flush())
        .context("cannot write to standard output")
}

/// By way of text, so that 0.2 is not widened to 0.20000000298.
pub(crate) fn number(value: f32) -> Value {
    json!((value + 0.0).to_string().parse::<f64>().ok())
}

/// Each feature's weights or values, under its name.
pub(crate) fn by_feature<'a>(features: impl Iterator<Item = (&'a str, &'a [f32])>) -> Value {
    features
        .map(|(name, values)| (name, Value::from_iter(values.iter().copied().map(number))))
        .collect()
}

#[derive(Args)]
pub(crate) struct ReportArgs {
    /// Print the figures as JSON, unrounded
    #[arg(long)]
    json: bool,
}

impl ReportArgs {
    /// Prints `figures` if JSON was asked for, and otherwise `text`.
    pub(crate) fn print(
        &self,
        figures: &Value,
        text: impl IntoIterator<Item = String>,
    ) -> Result<()> {
        if self.json { print_lines([format!("{figures:#}")]) } else { print_lines(text) }
    }
}
