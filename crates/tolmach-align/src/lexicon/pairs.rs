//! The stem pairs that have parameters.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use tolmach_core::{CountMatrix, WordId};
use tolmach_io::{Array, Error, ModelFile, ModelWriter};

/// Pairs, numbered in order of source and then target stem.
///
/// Each source stem's row begins with a blank entry, which stands for every pair not in the row.
/// Offsets in a row are 16 bits; if a stem co-occurs with more stems, the rarest use the blank.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Pairs {
    starts: Array<u64>,
    targets: Array<WordId>,
    pub(super) target_count: usize,
}

impl Pairs {
    pub(crate) const MOST_PARTNERS: usize = u16::MAX as usize;

    /// The pairs to keep with their `values`, and every blank.
    pub(super) fn filter<T: Copy>(
        &self,
        values: &[T],
        is_kept: impl Fn(&T) -> bool,
    ) -> (Self, Vec<T>) {
        let (mut starts, mut targets, mut kept) = (vec![0], Vec::new(), Vec::new());
        for source in self.sources() {
            for pair in [self.blank(source)]
                .into_iter()
                .chain(self.row(source).filter(|&pair| is_kept(&values[pair])))
            {
                targets.push(self.targets[pair]);
                kept.push(values[pair]);
            }
            starts.push(targets.len() as u64);
        }
        (
            Self {
                starts: starts.into(),
                targets: targets.into(),
                target_count: self.target_count,
            },
            kept,
        )
    }

    /// The number of pairs, blanks included.
    pub(crate) fn len(&self) -> usize {
        self.targets.len()
    }

    pub(crate) fn sources(&self) -> impl ExactSizeIterator<Item = WordId> + use<> {
        (0..self.starts.len() as u32 - 1).map(WordId)
    }

    /// The number of a source stem's blank, from which its cells count.
    #[inline]
    pub(crate) fn blank(&self, source: WordId) -> usize {
        self.starts[source.index()] as usize
    }

    /// The numbers of a source stem's real pairs.
    #[inline]
    pub(crate) fn row(&self, source: WordId) -> Range<usize> {
        self.blank(source) + 1..self.starts[source.index() + 1] as usize
    }

    /// The target stems of [`row`](Self::row).
    #[inline]
    pub(crate) fn targets(&self, source: WordId) -> &[WordId] {
        &self.targets[self.row(source)]
    }

    /// A pair's offset from its row's blank, which is 0 if there is no such pair.
    #[inline]
    pub(crate) fn cell(&self, source: WordId, target: WordId) -> u16 {
        self.targets(source).binary_search(&target).map_or(0, |index| index as u16 + 1)
    }

    /// The number of a pair, or of its row's blank if there is no such pair.
    #[inline]
    pub(crate) fn number(&self, source: WordId, target: WordId) -> usize {
        self.blank(source) + usize::from(self.cell(source, target))
    }

    pub(super) fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        writer.array(&format!("{name}/pair-starts"), &self.starts);
        writer.array(&format!("{name}/pair-targets"), &self.targets);
    }

    pub(super) fn read_from(
        file: &ModelFile,
        name: &str,
        [source_count, target_count]: [usize; 2],
    ) -> Result<Self, Error> {
        let (starts, targets) = (
            file.array(&format!("{name}/pair-starts"))?,
            file.array(&format!("{name}/pair-targets"))?,
        );
        let pairs = Self { starts, targets, target_count };
        let is_valid = pairs.starts.len() == source_count + 1
            && pairs.starts[source_count] == pairs.len() as u64
            && pairs
                .starts
                .windows(2)
                .all(|row| row[0] < row[1] && row[1] - row[0] <= 1 << u16::BITS)
            && pairs
                .sources()
                .all(|source| pairs.targets(source).iter().all(|word| word.index() < target_count));
        if is_valid { Ok(pairs) } else { Err(file.invalid(name)) }
    }
}

/// Takes rows of counts in order of source stem.
pub(crate) struct PairsBuilder {
    starts: Vec<u64>,
    targets: Vec<WordId>,
    counts: Vec<u64>,
    stem_counts: [usize; 2],
}

impl PairsBuilder {
    /// `stem_counts` are the numbers of ids on each side, and `room` is the most pairs that will come.
    pub(crate) fn new(stem_counts: [usize; 2], room: usize) -> Self {
        let room = room + stem_counts[0];
        let (targets, counts) = (Vec::with_capacity(room), Vec::with_capacity(room));
        Self { starts: Vec::new(), targets, counts, stem_counts }
    }

    pub(crate) fn push(&mut self, rows: &CountMatrix) {
        for (source, targets, counts) in rows.rows() {
            self.begin_rows(source as usize + 1);
            let length = targets.len().min(Pairs::MOST_PARTNERS);
            self.targets.extend_from_slice(bytemuck::cast_slice(&targets[..length]));
            self.counts.extend_from_slice(&counts[..length]);
        }
    }

    fn begin_rows(&mut self, count: usize) {
        while self.starts.len() < count {
            self.starts.push(self.targets.len() as u64);
            self.targets.push(WordId::UNKNOWN);
            self.counts.push(0);
        }
    }

    /// The pairs, and the count of each.
    pub(crate) fn finish(mut self) -> (Pairs, Vec<u64>) {
        self.begin_rows(self.stem_counts[0]);
        self.starts.push(self.targets.len() as u64);
        let (starts, targets) = (self.starts.into(), self.targets.into());
        (Pairs { starts, targets, target_count: self.stem_counts[1] }, self.counts)
    }
}
