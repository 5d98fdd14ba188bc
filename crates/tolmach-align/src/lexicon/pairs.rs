//! The stem pairs that have parameters.

use std::ops::Range;

use rayon::prelude::*;
use tolmach_core::WordId;
use tolmach_io::{Array, Error, ModelFile, ModelWriter};

use super::occurrences::Occurrences;
use super::{SentencePair, cell_count};
use crate::fixed;

/// Source stems whose rows are collected at a time.
const ROW_BATCH: usize = 256;

/// Pairs, numbered in order of source and then target stem.
///
/// Each source stem's row begins with a blank entry, which stands for every pair not in the row.
/// Offsets in a row are 16 bits; if a stem co-occurs with more stems, the rarest use the blank.
#[derive(Clone, Debug)]
pub(crate) struct Pairs {
    starts: Array<u64>,
    targets: Array<WordId>,
    pub(super) target_count: usize,
}

impl Pairs {
    pub(crate) const MOST_PARTNERS: usize = u16::MAX as usize;

    /// The pairs that share a sentence, given the number of stem ids on each side; and by pair,
    /// its fixed-point count when each sentence pair is spread evenly over its cells.
    pub(crate) fn cooccurring(
        sentences: &[SentencePair<'_>],
        [source_count, target_count]: [usize; 2],
    ) -> (Self, Vec<u64>) {
        let occurrences = Occurrences::new(sentences, source_count);
        let collect_row = |by_target: &mut Vec<u64>, source: usize| {
            let own =
                || occurrences.of(source).iter().map(|&(sentence, _)| sentences[sentence as usize]);
            for sentence in own() {
                let share = fixed::from(1.0 / cell_count(sentence).max(1) as f32).max(1);
                sentence[1].iter().for_each(|word| by_target[word.index()] += share);
            }
            let take = |word: WordId| {
                (by_target[word.index()] > 0)
                    .then(|| (word, std::mem::take(&mut by_target[word.index()])))
            };
            // For a frequent stem, scanning all target stems is faster than sorting its own.
            let mut row: Vec<(WordId, u64)> = if occurrences.of(source).len() * 128 > target_count {
                (0..target_count as u32).map(WordId).filter_map(take).collect()
            } else {
                own().flat_map(|sentence| sentence[1]).copied().filter_map(take).collect()
            };
            row.sort_unstable_by_key(|&(word, _)| word);
            row.truncate(Self::MOST_PARTNERS);
            row
        };
        let (mut starts, mut targets, mut counts) = (vec![0], Vec::new(), Vec::new());
        // A batch at a time, so that the rows are not all held twice.
        for batch in Vec::from_iter(0..source_count).chunks(ROW_BATCH) {
            let rows: Vec<Vec<(WordId, u64)>> =
                batch.par_iter().copied().map_init(|| vec![0; target_count], collect_row).collect();
            for row in rows {
                for (target, count) in [(WordId::UNKNOWN, 0)].into_iter().chain(row) {
                    targets.push(target);
                    counts.push(count);
                }
                starts.push(targets.len() as u64);
            }
        }
        (Self { starts: starts.into(), targets: targets.into(), target_count }, counts)
    }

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
