//! The phrase table of an updatable model, which decoders use in place of the plain one.

use std::sync::Arc;

use tolmach_core::PhraseStatistic;
use tolmach_phrase::{CorpusCounts, UpdatableTable};
use tolmach_reorder::{BlockOrientationCounts, OrientationCounts};

use crate::Error;
use crate::builtin::guessing_table::plain_table;
use crate::component::{Component, Components, Loader, Saver, role};

// What it has learned is stored by `Memory`.
impl Component for UpdatableTable {
    const KIND: &str = "tolmach/updatable-table";
    type Role = role::PhraseTable;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.sections(|writer, name| self.corpus_counts().write_to(writer, name));
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        updatable_table(loader.components(), loader.sections(CorpusCounts::read_from)?)
    }
}

pub(crate) fn updatable_table(
    components: &Components,
    counts: CorpusCounts,
) -> Result<UpdatableTable, Error> {
    let statistics: [Arc<dyn PhraseStatistic>; 2] =
        [Arc::new(OrientationCounts), Arc::new(BlockOrientationCounts)];
    let (plain, trained) = (plain_table(components)?, Arc::clone(components.table()));
    Ok(UpdatableTable::new(plain, trained, counts, &statistics)?)
}
