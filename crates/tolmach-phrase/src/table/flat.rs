//! Exact storage: flat arrays, which are the same in memory and in a model file.
//!
//! A phrase is usually a place in the training text, so its words are not stored again. Word links and the
//! scores that come from small counts repeat often, and are stored once each.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};
use tolmach_core::{Span, Vocabulary, WordId};
use tolmach_io::{Array, releasing_pass};

use super::hash::{hash_phrase, scale_hash};

/// Source phrases that are hashed at once, which lets the reads of their words overlap.
const HASH_BATCH: usize = 4096;

#[derive(Clone, Debug)]
pub(super) struct Flat {
    pub(super) source: Side,
    pub(super) target: Side,
    /// The number of source words in the corpus, if the sides hold copies of phrases and not its text.
    pub(super) corpus_words: Option<usize>,
    pub(super) max_source_length: usize,
    /// One more than there are source phrases, to end the last one's pairs.
    pub(super) sources: Array<SourceRecord>,
    pub(super) source_lengths: Array<u8>,
    /// Source phrase numbers, placed by [`hash_phrase`] with linear probing. It is made when it is
    /// first needed, since a table that is only compacted has no use for it.
    pub(super) source_index: Arc<OnceLock<Array<u32>>>,
    pub(super) pairs: Array<PairRecord>,
    /// Each shape is a target length, and then a source and a target position for each link.
    pub(super) shapes: Array<u8>,
    pub(super) shape_starts: Array<u32>,
    /// The first is the translation scores.
    pub(super) groups: Vec<ScoreGroup>,
}

#[derive(Clone, Debug)]
pub(super) struct Side {
    pub(super) vocabulary: Vocabulary,
    pub(super) words: Array<WordId>,
}

impl Side {
    pub(super) fn phrase(&self, start: u32, length: u8) -> &[WordId] {
        self.words.get(start as usize..start as usize + usize::from(length)).unwrap_or_default()
    }

    pub(super) fn span(&self, start: u32, length: u8) -> Span {
        let start = self.words.len().min(start as usize);
        Span::new(start, start + self.phrase(start as u32, length).len())
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct SourceRecord {
    pub(super) start: u32,
    pub(super) first_pair: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct PairRecord {
    pub(super) target_start: u32,
    pub(super) shape: u32,
}

/// A named group of columns.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct GroupLayout {
    pub(crate) name: String,
    pub(crate) width: usize,
    /// Whether pairs share rows, rather than each having its own.
    pub(crate) is_pooled: bool,
}

#[derive(Clone, Debug)]
pub(super) struct ScoreGroup {
    pub(super) layout: GroupLayout,
    pub(super) values: Array<f32>,
    /// Each pair's row, if they are pooled.
    pub(super) rows: Array<u32>,
}

impl ScoreGroup {
    pub(super) fn row_of(&self, pair: usize) -> usize {
        self.rows.get(pair).map_or(pair, |&row| row as usize)
    }

    pub(super) fn of(&self, pair: usize) -> &[f32] {
        let row = self.row_of(pair);
        self.values.get(row * self.layout.width..(row + 1) * self.layout.width).unwrap_or_default()
    }
}

const NO_SOURCE: u32 = u32::MAX;

impl Flat {
    pub(super) fn source_count(&self) -> usize {
        self.source_lengths.len()
    }

    pub(super) fn probability_columns(&self) -> [usize; 2] {
        [0, self.groups.first().map_or(0, |group| group.layout.width) / 2]
    }

    pub(super) fn source_span(&self, source: usize) -> Span {
        self.source.span(self.sources[source].start, self.source_lengths[source])
    }

    pub(super) fn source_phrase(&self, source: usize) -> &[WordId] {
        self.source.phrase(self.sources[source].start, self.source_lengths[source])
    }

    pub(super) fn pairs_of(&self, source: usize) -> Range<usize> {
        let end = self.pairs.len().min(self.sources[source + 1].first_pair as usize);
        self.sources[source].first_pair as usize..end
    }

    pub(super) fn find(&self, phrase: &[WordId]) -> Option<usize> {
        let index = self.source_index();
        let (wrapped, ahead) = index.split_at(scale_hash(hash_phrase(phrase), index.len()));
        (ahead.iter().chain(wrapped).map(|&source| source as usize))
            .take_while(|&source| source < self.source_count())
            .find(|&source| self.source_phrase(source) == phrase)
    }

    #[inline]
    pub(super) fn source_index(&self) -> &[u32] {
        self.source_index.get_or_init(|| self.index_sources().into())
    }

    fn index_sources(&self) -> Vec<u32> {
        let (count, size) = (self.source_count(), 2 * self.source_count() + 1);
        let mut index = vec![NO_SOURCE; size];
        for first in (0..count).step_by(HASH_BATCH) {
            let home = |source| scale_hash(hash_phrase(self.source_phrase(source)), size);
            let homes = Vec::from_iter((first..count).take(HASH_BATCH).map(home));
            for (number, mut slot) in (first as u32..).zip(homes) {
                while index[slot] != NO_SOURCE {
                    slot = (slot + 1) % size;
                }
                index[slot] = number;
            }
        }
        index
    }

    /// `0..count`, for reading the table in order.
    pub(super) fn pass(&self, count: usize) -> impl Iterator<Item = usize> + Clone {
        releasing_pass(count, || self.release_pages())
    }

    pub(super) fn release_pages(&self) {
        self.source.words.release_pages();
        self.target.words.release_pages();
        self.sources.release_pages();
        self.source_lengths.release_pages();
        self.pairs.release_pages();
        for group in &self.groups {
            group.values.release_pages();
            group.rows.release_pages();
        }
    }
}
