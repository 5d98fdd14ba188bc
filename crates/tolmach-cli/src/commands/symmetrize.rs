//! `tolmach symmetrize`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use tolmach::align::{GrowthOrder, Symmetrization};
use tolmach::io::{LinkRecord, Thousands};

use super::align::MethodName;
use crate::Context;
use crate::report::print_lines;

#[derive(Args)]
#[command(after_help = "\
Either file may be lines of links, GIZA++'s A3, or the WPT format.

Example:
  tolmach symmetrize forward.links reverse.links > corpus.links")]
pub(crate) struct Symmetrize {
    /// `source-target` links with at most one for each target word; in A3, the source has the braces
    forward: PathBuf,

    /// `source-target` links with at most one for each source word; in A3, the target has the braces
    reverse: PathBuf,

    /// How to combine them
    #[arg(long, value_enum, default_value = "grow-diag-final-and")]
    method: MethodName,

    /// Whose order to try links in
    #[arg(long, value_enum, default_value = "moses")]
    order: OrderName,
}

#[derive(Clone, Copy, ValueEnum)]
enum OrderName {
    Moses,
    Atools,
}

impl Symmetrize {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let names = (self.forward.display(), self.reverse.display());
        let (mut forward, mut reverse) =
            (context.input.open_links(&self.forward)?, context.input.open_links(&self.reverse)?);
        let order = match self.order {
            OrderName::Moses => GrowthOrder::Moses,
            OrderName::Atools => GrowthOrder::Atools,
        };
        let mut combined = Vec::new();
        loop {
            let (forward_record, reverse_record) =
                match (forward.next().transpose()?, reverse.next().transpose()?) {
                    (Some(forward), Some(reverse)) => (forward, reverse),
                    (None, None) => return print_lines(combined),
                    (one, other) => {
                        let [first, second] =
                            [(one, forward), (other, reverse)].map(|(read, rest)| {
                                Thousands(
                                    combined.len()
                                        + read.iter().count()
                                        + rest.map_while(Result::ok).count(),
                                )
                            });
                        anyhow::bail!(
                            "{} has {first} sentence pairs but {} has {second}",
                            names.0,
                            names.1
                        );
                    }
                };
            ensure!(
                are_mirrored(&forward_record, &reverse_record),
                "sentence pair {} of {} is not that of {} with its sides exchanged\n  \
                 Give the A3 files of the two directions of one corpus.",
                combined.len() + 1,
                names.1,
                names.0
            );
            let reverse_links = reverse_record.links.possible();
            let reverse_links = if reverse_record.sentences.is_some() {
                &reverse_links.transposed()
            } else {
                reverse_links
            };
            combined.push(Symmetrization::from(self.method).apply_in_order(
                order,
                forward_record.links.possible(),
                reverse_links,
            ));
        }
    }
}

fn are_mirrored(forward: &LinkRecord, reverse: &LinkRecord) -> bool {
    let both = forward.sentences.as_ref().zip(reverse.sentences.as_ref());
    both.is_none_or(|(forward, reverse)| (&forward.0, &forward.1) == (&reverse.1, &reverse.0))
}
