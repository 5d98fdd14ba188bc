//! fast_align's `atools`. It answers each line before it reads the next, as `force_align.py` needs.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use tolmach::align::{GrowthOrder, Symmetrization};
use tolmach::core::Alignment;
use tolmach::io::LineReader;

use super::lacks;
use crate::report::print_lines;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(args_override_self = true)]
pub(crate) struct Atools {
    /// Lines of links
    #[arg(short = 'i', long = "input_1", value_name = "FILE")]
    first: PathBuf,

    /// More of them; if both are `-`, their lines alternate
    #[arg(short = 'j', long = "input_2", value_name = "FILE")]
    second: Option<PathBuf>,

    /// What to do
    #[arg(short, long, value_enum, default_value = "convert")]
    command: Operation,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Operation {
    Convert,
    Invert,
    Intersect,
    Union,
    GrowDiag,
    GrowDiagFinal,
    GrowDiagFinalAnd,
    /// Precision and recall of the first file against the second
    Fmeasure,
    #[value(hide = true)]
    Display,
}

impl Atools {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let method = match self.command {
            Operation::Display => bail!(lacks("atools", "-c display")),
            Operation::Convert | Operation::Invert => return self.rewrite(context),
            Operation::Intersect | Operation::Fmeasure => Symmetrization::Intersection,
            Operation::Union => Symmetrization::Union,
            Operation::GrowDiag => Symmetrization::GrowDiag,
            Operation::GrowDiagFinal => Symmetrization::GrowDiagFinal,
            Operation::GrowDiagFinalAnd => Symmetrization::GrowDiagFinalAnd,
        };
        let Some(path) = &self.second else { bail!(UsageError::of("the command needs -j too")) };
        let alternates = [&self.first, path] == [Path::new("-"); 2];
        let mut first = context.input.open(&self.first)?;
        let mut second = (!alternates).then(|| context.input.open(path)).transpose()?;
        let mut counts = [0; 3];
        loop {
            let forward = next_links(&mut first)?;
            let (forward, reverse) =
                match (forward, next_links(second.as_mut().unwrap_or(&mut first))?) {
                    (Some(forward), Some(reverse)) => (forward, reverse),
                    (None, None) => break,
                    _ => bail!(
                        "{} and {} have different numbers of lines",
                        self.first.display(),
                        path.display()
                    ),
                };
            let combined = method.apply_in_order(GrowthOrder::Atools, &forward, &reverse);
            counts
                .iter_mut()
                .zip([&combined, &forward, &reverse])
                .for_each(|(sum, links)| *sum += links.len());
            print_lines((self.command != Operation::Fmeasure).then_some(combined))?;
        }
        print_lines((self.command == Operation::Fmeasure).then(|| f_measure(counts)))
    }

    fn rewrite(&self, context: &Context) -> Result<()> {
        let mut reader = context.input.open(&self.first)?;
        while let Some(links) = next_links(&mut reader)? {
            print_lines([if self.command == Operation::Invert {
                links.transposed()
            } else {
                links
            }])?;
        }
        Ok(())
    }
}

/// A line may have sentences before its links, and a score after them.
fn next_links(reader: &mut LineReader) -> Result<Option<Alignment>> {
    let Some(line) = reader.next_line()? else { return Ok(None) };
    let mut fields = line.rsplit("|||").peekable();
    fields.next_if(|last| line.contains("|||") && last.trim().parse::<f64>().is_ok());
    let links = fields.next().unwrap_or_default().parse();
    Ok(Some(links.map_err(|problem| reader.error(problem))?))
}

fn f_measure([shared, found, gold]: [usize; 3]) -> String {
    let [precision, recall, mean] =
        [2 * found, 2 * gold, found + gold].map(|total| (2 * shared) as f64 / total.max(1) as f64);
    format!("P: {precision:.6}\nR: {recall:.6}\nF: {mean:.6}")
}
