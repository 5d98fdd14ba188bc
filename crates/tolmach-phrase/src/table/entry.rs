//! A view of one pair in a table.

use tolmach_core::{Link, WordId};

use super::Table;

/// One phrase pair of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    pub(super) table: &'a Table,
    pub(super) source: usize,
    pub(super) pair: usize,
}

impl<'a> Entry<'a> {
    /// The source words.
    pub fn source(&self) -> &'a [WordId] {
        self.table.source_phrase(self.source)
    }

    /// The target words.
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
    pub fn scores(&self, name: &str) -> Option<&'a [f32]> {
        Some(self.table.groups.iter().find(|group| group.layout.name == name)?.of(self.pair))
    }

    fn shape(&self) -> Option<(u8, &'a [[u8; 2]])> {
        let shape = self.table.pairs[self.pair].shape as usize;
        let &[start, end, ..] = self.table.shape_starts.get(shape..)? else { return None };
        let (&length, links) =
            self.table.shapes.get(start as usize..end as usize)?.split_first()?;
        Some((length, links.as_chunks().0))
    }
}
