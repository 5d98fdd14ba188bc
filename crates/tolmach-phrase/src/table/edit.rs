//! Making a table from another, with other scores or fewer pairs.

use std::sync::Arc;

use rayon::prelude::*;
use tolmach_io::{Column, Error, Spill};

use super::flat::{Flat, ScoreGroup, SourceRecord};
use super::{Entry, Table};

const SCORES_PER_WRITE: usize = 1 << 16;

impl Table {
    /// The same pairs, with the two phrase probabilities that `estimate` gives each.
    pub(crate) fn reestimated(
        &self,
        estimate: impl Fn(Entry<'_>) -> [f32; 2],
        spill: &Spill,
    ) -> Result<Self, Error> {
        let (mut table, columns) = (self.flat().clone(), self.flat().probability_columns());
        let Some(group) = table.groups.first_mut() else { return Ok(self.clone()) };
        let (mut all, mut values) = (Column::new(spill), Vec::new());
        for entry in self.entries() {
            let start = values.len();
            values.extend_from_slice(group.of(entry.pair));
            for (column, probability) in columns.into_iter().zip(estimate(entry)) {
                if let Some(old) = values.get_mut(start + column) {
                    *old = probability;
                }
            }
            if values.len() >= SCORES_PER_WRITE {
                all.append(&std::mem::take(&mut values))?;
            }
        }
        all.append(&values)?;
        (group.values, group.rows, group.layout.is_pooled) =
            (all.into_array()?, Vec::new().into(), false);
        Ok(Self::exact(table))
    }

    /// The pairs that `keeps` accepts. Their scores are not normalised again.
    #[must_use]
    pub fn filtered(&self, keeps: impl Fn(Entry<'_>) -> bool + Sync) -> Self {
        self.selected(|source| self.entries_at(source).filter(|&entry| keeps(entry)))
    }

    /// The pairs that `select` gives for the number of each source phrase.
    pub(crate) fn selected<'a, Kept: IntoIterator<Item = Entry<'a>>>(
        &'a self,
        select: impl Fn(usize) -> Kept + Send + Sync,
    ) -> Self {
        let flat = self.flat();
        let kept: Vec<(u32, u32)> = (0..flat.source_count())
            .into_par_iter()
            .flat_map_iter(select)
            .map(|entry| (entry.source as u32, entry.pair as u32))
            .collect();
        let (mut sources, mut lengths, mut first_pair) = (Vec::new(), Vec::new(), 0);
        for alike in kept.chunk_by(|a, b| a.0 == b.0) {
            let source = alike[0].0 as usize;
            sources.push(SourceRecord { first_pair, ..flat.sources[source] });
            lengths.push(flat.source_lengths[source]);
            first_pair += alike.len() as u32;
        }
        sources.push(SourceRecord { start: 0, first_pair });
        let pairs = || kept.iter().map(|&(_, pair)| pair as usize);
        let select = |group: &ScoreGroup| match group.layout.is_pooled {
            true => ScoreGroup {
                rows: pairs().filter_map(|pair| group.rows.get(pair).copied()).collect(),
                ..group.clone()
            },
            false => ScoreGroup {
                values: pairs().flat_map(|pair| group.of(pair)).copied().collect(),
                ..group.clone()
            },
        };
        Self::exact(Flat {
            max_source_length: lengths.iter().max().map_or(0, |&length| length.into()),
            sources: sources.into(),
            source_lengths: lengths.into(),
            source_index: Arc::default(),
            pairs: pairs().map(|pair| flat.pairs[pair]).collect(),
            groups: flat.groups.iter().map(select).collect(),
            ..flat.clone()
        })
    }

    pub(crate) fn without_counts(&self) -> Self {
        let mut flat = self.flat().clone();
        flat.groups.retain(|group| group.layout.name != Self::COUNTS);
        Self::exact(flat)
    }
}
