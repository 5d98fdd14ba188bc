//! Phrase tables as flat arrays, which are the same in memory and in a model file.
//!
//! A phrase is a place in the training text, so its words are not stored again. Word links and the
//! scores that come from small counts repeat often, and are stored once each.

mod assembly;
mod builder;
mod edit;
mod entry;
mod gather;
mod index;
mod interpolate;
mod pool;
mod storage;

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};
use tolmach_core::{PhrasePair, PhraseTable, Span, Vocabulary, WordId, floored_ln};
use tolmach_io::Array;

use crate::Error;
pub(crate) use assembly::Assembly;
pub(crate) use builder::TableBuilder;
pub use entry::Entry;
pub(crate) use index::{GivenPhrases, PairIndex, renumbered};
pub(crate) use interpolate::check_weight;
pub(crate) use pool::Pool;

/// Phrase pairs with their word links and named groups of scores.
#[derive(Clone, Debug)]
pub struct Table {
    source: Side,
    target: Side,
    max_source_length: usize,
    /// One more than there are source phrases, to end the last one's pairs.
    sources: Array<SourceRecord>,
    source_lengths: Array<u8>,
    /// Source phrase numbers, placed by [`hash_phrase`] with linear probing.
    source_index: Array<u32>,
    pairs: Array<PairRecord>,
    /// Each shape is a target length, and then a source and a target position for each link.
    shapes: Array<u8>,
    shape_starts: Array<u32>,
    /// The first is [`TRANSLATION`](Self::TRANSLATION).
    groups: Vec<ScoreGroup>,
}

#[derive(Clone, Debug)]
struct Side {
    vocabulary: Vocabulary,
    words: Array<WordId>,
}

impl Side {
    fn phrase(&self, start: u32, length: u8) -> &[WordId] {
        self.words.get(start as usize..start as usize + usize::from(length)).unwrap_or_default()
    }

    fn span(&self, start: u32, length: u8) -> Span {
        let start = self.words.len().min(start as usize);
        Span::new(start, start + self.phrase(start as u32, length).len())
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct SourceRecord {
    start: u32,
    first_pair: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct PairRecord {
    target_start: u32,
    shape: u32,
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
struct ScoreGroup {
    layout: GroupLayout,
    values: Array<f32>,
    /// Each pair's row, if they are pooled.
    rows: Array<u32>,
}

impl ScoreGroup {
    fn of(&self, pair: usize) -> &[f32] {
        let row = self.rows.get(pair).map_or(pair, |&row| row as usize);
        self.values.get(row * self.layout.width..(row + 1) * self.layout.width).unwrap_or_default()
    }
}

const NO_SOURCE: u32 = u32::MAX;

/// Part of the file format, so it can never change.
#[inline]
pub(crate) fn hash_phrase(phrase: &[WordId]) -> u64 {
    phrase.iter().fold(0, |hash, word| {
        (hash.rotate_left(29) ^ (u64::from(word.0) + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    })
}

/// A number below `count`, from the high bits of `hash`.
#[inline]
pub(crate) fn scale_hash(hash: u64, count: usize) -> usize {
    ((u128::from(hash) * count as u128) >> 64) as usize
}

impl Table {
    /// The group of p(f|e), lex(f|e), p(e|f) and lex(e|f), where f is the source and e the target.
    pub const TRANSLATION: &str = "translation";

    /// The group of count(e), count(f) and count(f, e).
    pub const COUNTS: &str = "counts";

    /// The number of phrase pairs.
    #[must_use]
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Whether there are no pairs.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    /// The number of distinct source phrases.
    #[must_use]
    pub fn source_count(&self) -> usize {
        self.source_lengths.len()
    }

    /// The same table with each word respelled, or `None` if two words would get the same spelling.
    pub fn respelled(&self, respell: impl Fn(&str) -> String) -> Option<Self> {
        let mut table = self.clone();
        for side in [&mut table.source, &mut table.target] {
            side.vocabulary = side.vocabulary.respelled(&respell)?;
        }
        Some(table)
    }

    /// All pairs, those of one source phrase together.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        (0..self.source_count()).flat_map(|source| self.entries_at(source))
    }

    /// The pairs of one source phrase.
    pub fn entries_of(&self, source: &[WordId]) -> impl Iterator<Item = Entry<'_>> + use<'_> {
        self.find(source).into_iter().flat_map(|source| self.entries_at(source))
    }

    /// The pairs of one source phrase, from the highest p(e|f) down.
    #[must_use]
    pub fn ranked_entries_of(&self, source: &[WordId]) -> Vec<Entry<'_>> {
        self.find(source).map(|source| self.ranked_entries_at(source)).unwrap_or_default()
    }

    pub(crate) fn ranked_entries_at(&self, source: usize) -> Vec<Entry<'_>> {
        let mut entries = Vec::from_iter(self.entries_at(source));
        entries.sort_by(|a, b| b.probabilities()[1].total_cmp(&a.probabilities()[1]));
        entries
    }

    pub(crate) fn require(&self, name: &str) -> Result<(), Error> {
        self.columns(name).map(drop).ok_or_else(|| Error::NoSuchScores { name: name.to_owned() })
    }

    /// The number of columns, in all groups.
    pub(crate) fn width(&self) -> usize {
        self.groups.iter().map(|group| group.layout.width).sum()
    }

    pub(crate) fn translation_width(&self) -> usize {
        self.groups.first().map_or(0, |group| group.layout.width)
    }

    fn probability_columns(&self) -> [usize; 2] {
        [0, self.translation_width() / 2]
    }

    pub(crate) fn source_text(&self) -> &[WordId] {
        &self.source.words
    }

    fn source_span(&self, source: usize) -> Span {
        self.source.span(self.sources[source].start, self.source_lengths[source])
    }

    pub(crate) fn source_phrase(&self, source: usize) -> &[WordId] {
        self.source.phrase(self.sources[source].start, self.source_lengths[source])
    }

    pub(crate) fn entries_at(&self, source: usize) -> impl Iterator<Item = Entry<'_>> {
        let end = self.len().min(self.sources[source + 1].first_pair as usize);
        (self.sources[source].first_pair as usize..end).map(move |pair| Entry {
            table: self,
            source,
            pair,
        })
    }

    pub(crate) fn find(&self, phrase: &[WordId]) -> Option<usize> {
        let home = scale_hash(hash_phrase(phrase), self.source_index.len());
        let (wrapped, ahead) = self.source_index.split_at(home);
        (ahead.iter().chain(wrapped).map(|&source| source as usize))
            .take_while(|&source| source < self.source_count())
            .find(|&source| self.source_phrase(source) == phrase)
    }
}

impl PhraseTable for Table {
    fn source_vocabulary(&self) -> &Vocabulary {
        &self.source.vocabulary
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        &self.target.vocabulary
    }

    fn max_source_length(&self) -> usize {
        self.max_source_length
    }

    fn columns(&self, name: &str) -> Option<Range<usize>> {
        let index = self.groups.iter().position(|group| group.layout.name == name)?;
        let start = self.groups[..index].iter().map(|group| group.layout.width).sum();
        Some(start..start + self.groups[index].layout.width)
    }

    fn translations(&self, source: &[WordId]) -> Vec<PhrasePair> {
        let convert = |entry: Entry<'_>| {
            PhrasePair::new(entry.target(), entry.all_scores().map(floored_ln), entry.links())
        };
        self.entries_of(source).map(convert).collect()
    }
}
