//! Joining the parts of a table, which were built side by side.

use tolmach_core::{Vocabulary, WordId};
use tolmach_io::{Column, Spill};

use super::flat::{GroupLayout, PairRecord, SourceRecord};
use super::{Table, TableBuilder};
use crate::Error;
use crate::error::check_sizes;

/// What a table has for every pair is most of it, and so may spill.
pub(crate) struct Assembly {
    /// The source phrases and the pools.
    shared: TableBuilder,
    pairs: Column<PairRecord>,
    by_pair: Vec<Column<u32>>,
}

impl Assembly {
    pub(crate) fn new(layouts: &[GroupLayout], spill: &Spill) -> Self {
        Self {
            shared: TableBuilder::new(layouts),
            pairs: Column::new(spill),
            by_pair: layouts.iter().map(|_| Column::new(spill)).collect(),
        }
    }

    /// Adds a part that has other source phrases.
    pub(crate) fn append(&mut self, mut part: TableBuilder) -> Result<(), Error> {
        let shapes = self.shared.shapes.absorb(&part.shapes);
        part.pairs.iter_mut().for_each(|pair| pair.shape = shapes[pair.shape as usize]);
        let offset = self.pairs.append(&part.pairs)?;
        check_sizes([offset + part.pairs.len()])?;
        let moved = |source: &SourceRecord| SourceRecord {
            first_pair: offset as u32 + source.first_pair,
            ..*source
        };
        self.shared.sources.extend(part.sources.iter().map(moved));
        self.shared.source_lengths.extend(part.source_lengths);
        let groups = self.shared.groups.iter_mut().zip(&mut self.by_pair);
        for ((group, by_pair), mut part) in groups.zip(part.groups) {
            if group.layout.is_pooled {
                let rows = group.pool.absorb(&part.pool);
                part.by_pair.iter_mut().for_each(|row| *row = rows[*row as usize]);
            }
            by_pair.append(&part.by_pair)?;
        }
        Ok(())
    }

    /// Takes the source's and then the target's vocabulary and words.
    pub(crate) fn finish(self, sides: [(Vocabulary, Vec<WordId>); 2]) -> Result<Table, Error> {
        let by_pair = self.by_pair.into_iter().map(Column::into_array).collect::<Result<_, _>>()?;
        Ok(self.shared.finish_with(sides, self.pairs.into_array()?, by_pair))
    }
}
