//! Joining the parts of a table, which were built side by side.

use tolmach_core::{Bitext, Vocabulary, WordId};
use tolmach_io::{Column, Spill};

use super::builder::Records;
use super::flat::{GroupLayout, PairRecord, Side, SourceRecord};
use super::{Table, TableBuilder};
use crate::Error;
use crate::error::check_sizes;

/// What a table has for every source phrase or pair may spill.
pub(crate) struct Assembly {
    /// Only its pools are used.
    shared: TableBuilder,
    sources: Column<SourceRecord>,
    source_lengths: Column<u8>,
    pairs: Column<PairRecord>,
    by_pair: Vec<Column<u32>>,
    /// By side, the words that parts have brought.
    words: [Column<WordId>; 2],
}

impl Assembly {
    pub(crate) fn new(layouts: &[GroupLayout], spill: &Spill) -> Self {
        Self {
            shared: TableBuilder::new(layouts),
            sources: Column::new(spill),
            source_lengths: Column::new(spill),
            pairs: Column::new(spill),
            by_pair: layouts.iter().map(|_| Column::new(spill)).collect(),
            words: [(); 2].map(|()| Column::new(spill)),
        }
    }

    /// Adds a part that has other source phrases. They are places in its own `words`, unless no part has any.
    pub(crate) fn append(
        &mut self,
        mut part: TableBuilder,
        words: [Vec<WordId>; 2],
    ) -> Result<(), Error> {
        let starts = [self.words[0].append(&words[0])?, self.words[1].append(&words[1])?];
        check_sizes([0, 1].map(|side| starts[side] + words[side].len()))?;
        let shapes = self.shared.shapes.absorb(&part.shapes);
        for pair in &mut part.pairs {
            (pair.shape, pair.target_start) =
                (shapes[pair.shape as usize], starts[1] as u32 + pair.target_start);
        }
        let offset = self.pairs.append(&part.pairs)?;
        check_sizes([offset + part.pairs.len()])?;
        for source in &mut part.sources {
            source.start += starts[0] as u32;
            source.first_pair += offset as u32;
        }
        self.sources.append(&part.sources)?;
        self.source_lengths.append(&part.source_lengths)?;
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

    /// The phrases are places in `text` if that is given.
    pub(crate) fn finish(
        mut self,
        [sources, targets]: [Vocabulary; 2],
        text: Option<&Bitext>,
        corpus_words: usize,
    ) -> Result<Table, Error> {
        self.sources.append(&[SourceRecord { start: 0, first_pair: self.pairs.len() as u32 }])?;
        let records = Records {
            sources: self.sources.into_array()?,
            source_lengths: self.source_lengths.into_array()?,
            pairs: self.pairs.into_array()?,
            by_pair: self.by_pair.into_iter().map(Column::into_array).collect::<Result<_, _>>()?,
        };
        let side = |index: usize, vocabulary: Vocabulary, copied: Column<WordId>| {
            let shared = text.map(|text| text.sides()[index].words_in(&vocabulary).into());
            Ok::<_, Error>(Side {
                words: shared.map_or_else(|| copied.into_array(), Ok)?,
                vocabulary,
            })
        };
        let [source_words, target_words] = self.words;
        let sides = [side(0, sources, source_words)?, side(1, targets, target_words)?];
        let corpus_words = text.is_none().then_some(corpus_words);
        Ok(self.shared.finish_with(sides, records, corpus_words))
    }
}
