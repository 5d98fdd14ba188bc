//! Putting a table, or a part of one, together pair by pair.

use std::mem::take;
use std::sync::Arc;

use tolmach_core::{Span, Vocabulary, WordId};
use tolmach_io::Array;

use super::Table;
use super::flat::{Flat, GroupLayout, PairRecord, ScoreGroup, Side, SourceRecord};
use super::pool::Pool;

/// Phrases are given as spans of the words that [`finish`](Self::finish) gets.
pub(crate) struct TableBuilder {
    pub(super) sources: Vec<SourceRecord>,
    pub(super) source_lengths: Vec<u8>,
    pub(super) pairs: Vec<PairRecord>,
    pub(super) shapes: Pool<u8>,
    pub(super) groups: Vec<GroupBuilder>,
    shape: Vec<u8>,
}

pub(super) struct GroupBuilder {
    pub(super) layout: GroupLayout,
    /// Rows as bit patterns, which unlike floats can be hashed.
    pub(super) pool: Pool<u32>,
    /// Each pair's row number if rows are pooled, or else its row.
    pub(super) by_pair: Vec<u32>,
}

/// All that a table has for each source phrase or pair, as in [`Flat`].
pub(super) struct Records {
    pub(super) sources: Array<SourceRecord>,
    pub(super) source_lengths: Array<u8>,
    pub(super) pairs: Array<PairRecord>,
    /// By group, as in [`GroupBuilder`].
    pub(super) by_pair: Vec<Array<u32>>,
}

impl TableBuilder {
    pub(crate) fn new(layouts: &[GroupLayout]) -> Self {
        let group = |layout: &GroupLayout| GroupBuilder {
            layout: layout.clone(),
            pool: Pool::new(),
            by_pair: Vec::new(),
        };
        Self {
            sources: Vec::new(),
            source_lengths: Vec::new(),
            pairs: Vec::new(),
            shapes: Pool::new(),
            groups: layouts.iter().map(group).collect(),
            shape: Vec::new(),
        }
    }

    /// Begins the pairs of a source phrase that has not been begun before.
    pub(crate) fn begin_source(&mut self, source: Span) {
        self.sources.push(SourceRecord {
            start: source.start() as u32,
            first_pair: self.pairs.len() as u32,
        });
        self.source_lengths.push(source.len() as u8);
    }

    /// Adds a pair, with its links as source and target positions and all its groups' scores.
    pub(crate) fn push(
        &mut self,
        target: Span,
        links: impl Iterator<Item = [u8; 2]>,
        mut scores: &[f32],
    ) {
        self.shape.clear();
        self.shape.push(target.len() as u8);
        links.for_each(|link| self.shape.extend(link));
        self.pairs.push(PairRecord {
            target_start: target.start() as u32,
            shape: self.shapes.insert(&self.shape),
        });
        for group in &mut self.groups {
            let (row, rest) = scores.split_at(group.layout.width);
            if group.layout.is_pooled {
                group.by_pair.push(group.pool.insert(bytemuck::cast_slice(row)));
            } else {
                group.by_pair.extend_from_slice(bytemuck::cast_slice(row));
            }
            scores = rest;
        }
    }

    /// Takes the source's and then the target's vocabulary and words.
    pub(crate) fn finish(mut self, sides: [(Vocabulary, Vec<WordId>); 2]) -> Table {
        self.sources.push(SourceRecord { start: 0, first_pair: self.pairs.len() as u32 });
        let records = Records {
            sources: take(&mut self.sources).into(),
            source_lengths: take(&mut self.source_lengths).into(),
            pairs: take(&mut self.pairs).into(),
            by_pair: self.groups.iter_mut().map(|group| take(&mut group.by_pair).into()).collect(),
        };
        let sides = sides.map(|(vocabulary, words)| Side { vocabulary, words: words.into() });
        self.finish_with(sides, records, None)
    }

    /// The table that has this builder's pools, and these records.
    pub(super) fn finish_with(
        self,
        [source, target]: [Side; 2],
        Records { sources, source_lengths, pairs, by_pair }: Records,
        corpus_words: Option<usize>,
    ) -> Table {
        let group = |(GroupBuilder { layout, pool, .. }, by_pair): (_, Array<u32>)| {
            let (values, rows) = if layout.is_pooled {
                (pool.values.into(), by_pair)
            } else {
                (by_pair, Vec::new().into())
            };
            let values = values.cast(0..values.len()).expect("these are the bits of floats");
            ScoreGroup { layout, values, rows }
        };
        Table::exact(Flat {
            source,
            target,
            corpus_words,
            max_source_length: source_lengths.iter().max().map_or(0, |&length| length.into()),
            sources,
            source_lengths,
            source_index: Arc::default(),
            pairs,
            shapes: self.shapes.values.into(),
            shape_starts: self.shapes.starts.into(),
            groups: self.groups.into_iter().zip(by_pair).map(group).collect(),
        })
    }
}

impl Default for Table {
    /// A table with no words and no pairs.
    fn default() -> Self {
        let layout = GroupLayout { name: Self::TRANSLATION.to_owned(), width: 4, is_pooled: false };
        TableBuilder::new(&[layout]).finish(Default::default())
    }
}
