//! The phrase table that training extracts, or that is imported from Moses.

use tolmach_io::Spill;
use tolmach_phrase::{Evidence, Table};
use tolmach_reorder::{BlockOrientationCounts, OrientationCounts};

use super::in_sections::stored_in_sections;
use crate::Error;
use crate::component::Shrinker;

/// The groups that are rounded in a compact table. Anyone else's may need to be exact.
const ROUNDED: [&str; 4] =
    [Table::TRANSLATION, Evidence::NAME, OrientationCounts::NAME, BlockOrientationCounts::NAME];

stored_in_sections!(Table, "tolmach/phrase-table", PhraseTable, shrinker);

fn is_rounded(group: &str) -> bool {
    ROUNDED.contains(&group)
}

pub(crate) fn compacted(table: &Table, spill: &Spill) -> Result<Table, Error> {
    Ok(table.compacted_within(&is_rounded, spill)?)
}

fn shrinker(table: &Table) -> Shrinker<Table> {
    let table = table.clone();
    Box::new(move |threshold| table.pruned_by_use(threshold).compacted(is_rounded))
}
