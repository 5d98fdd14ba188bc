//! A view of one pair in a table.

use tolmach_core::{Link, Span, WordId};

use super::Table;
use super::flat::Flat;

/// One phrase pair of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    pub(super) table: &'a Flat,
    pub(super) source: usize,
    pub(crate) pair: usize,
}

impl Flat {
    pub(super) fn target_phrase(&self, pair: usize) -> &[WordId] {
        Entry { table: self, source: 0, pair }.target()
    }

    pub(super) fn entries_at(&self, source: usize) -> impl Iterator<Item = Entry<'_>> {
        self.pairs_of(source).map(move |pair| Entry { table: self, source, pair })
    }
}

impl<'a> Entry<'a> {
    /// The name of the column of [`PairCounts`](crate::PairCounts).
    pub(crate) const COUNT_COLUMN: &'static str = "evidence";

    /// The source words.
    #[must_use]
    pub fn source(&self) -> &'a [WordId] {
        self.table.source_phrase(self.source)
    }

    /// The target words.
    #[must_use]
    pub fn target(&self) -> &'a [WordId] {
        let (length, _) = self.shape().unwrap_or_default();
        self.table.target.phrase(self.table.pairs[self.pair].target_start, length)
    }

    /// The pair's most frequent word links, by target and then source position.
    pub fn links(&self) -> impl Iterator<Item = Link> + use<'a> {
        let (_, links) = self.shape().unwrap_or_default();
        links.iter().map(|&[source, target]| Link::new(source.into(), target.into()))
    }

    /// The group of scores with this name, as they were estimated rather than as logarithms.
    #[must_use]
    pub fn scores(&self, name: &str) -> Option<&'a [f32]> {
        Some(self.table.groups.iter().find(|group| group.layout.name == name)?.of(self.pair))
    }

    /// p(f|e) and p(e|f): the first of the [translation scores](Table::TRANSLATION), and the first
    /// of their second half.
    #[must_use]
    pub fn probabilities(&self) -> [f32; 2] {
        let scores = self.table.groups.first().map(|group| group.of(self.pair)).unwrap_or_default();
        self.table.probability_columns().map(|column| scores.get(column).copied().unwrap_or(0.0))
    }

    /// Every group's scores in turn.
    pub(crate) fn all_scores(self) -> impl Iterator<Item = f32> + use<'a> {
        self.table.groups.iter().flat_map(move |group| group.of(self.pair)).copied()
    }

    /// The group [`Table::COUNTS`], if the table has it.
    pub(crate) fn counts(&self) -> Option<[f32; 3]> {
        self.scores(Table::COUNTS)?.try_into().ok()
    }

    /// How often the pair was extracted, if the table says.
    pub(crate) fn count(&self) -> Option<f32> {
        let own_column = || self.scores(Self::COUNT_COLUMN)?.first().copied();
        self.counts().map(|[_, _, pair]| pair).or_else(own_column)
    }

    pub(super) fn target_span(&self) -> Span {
        let (length, _) = self.shape().unwrap_or_default();
        self.table.target.span(self.table.pairs[self.pair].target_start, length)
    }

    fn shape(&self) -> Option<(u8, &'a [[u8; 2]])> {
        let shape = self.table.pairs[self.pair].shape as usize;
        let &[start, end, ..] = self.table.shape_starts.get(shape..)? else { return None };
        let (&length, links) =
            self.table.shapes.get(start as usize..end as usize)?.split_first()?;
        Some((length, links.as_chunks().0))
    }
}
