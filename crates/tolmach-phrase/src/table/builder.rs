//! Putting a table, or a part of one, together pair by pair.

use std::mem::take;

use tolmach_core::{Span, Vocabulary, WordId};
use tolmach_io::Array;

use super::flat::{Flat, GroupLayout, NO_SOURCE, PairRecord, ScoreGroup, Side, SourceRecord};
use super::pool::Pool;
use super::{Table, hash_phrase, scale_hash};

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
        let by_pair = self.groups.iter_mut().map(|group| take(&mut group.by_pair).into()).collect();
        let pairs = take(&mut self.pairs).into();
        let sides = sides.map(|(vocabulary, words)| Side { vocabulary, words: words.into() });
        self.finish_with(sides, pairs, by_pair, None)
    }

    /// As `finish`, with the pairs and each group's `by_pair` from elsewhere.
    pub(super) fn finish_with(
        mut self,
        [source, target]: [Side; 2],
        pairs: Array<PairRecord>,
        by_pair: Vec<Array<u32>>,
        corpus_words: Option<usize>,
    ) -> Table {
        let source_index = index_sources(&self.sources, &self.source_lengths, &source).into();
        self.sources.push(SourceRecord { start: 0, first_pair: pairs.len() as u32 });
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
            max_source_length: self.source_lengths.iter().max().map_or(0, |&length| length.into()),
            sources: self.sources.into(),
            source_lengths: self.source_lengths.into(),
            source_index,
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

pub(super) fn index_sources(sources: &[SourceRecord], lengths: &[u8], side: &Side) -> Vec<u32> {
    let mut index = vec![NO_SOURCE; 2 * sources.len() + 1];
    let home = |(source, &length): (&SourceRecord, &u8)| {
        scale_hash(hash_phrase(side.phrase(source.start, length)), index.len())
    };
    // Hashing first lets the reads of the text, which miss the cache, overlap.
    let homes: Vec<usize> = sources.iter().zip(lengths).map(home).collect();
    for (number, mut slot) in (0..).zip(homes) {
        while index[slot] != NO_SOURCE {
            slot = (slot + 1) % index.len();
        }
        index[slot] = number;
    }
    index
}
