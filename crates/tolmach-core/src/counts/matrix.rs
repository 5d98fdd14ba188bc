//! Counts of pairs of ids, of which most are 0.

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

use super::Merge;
use crate::packed;

/// A sparse matrix of counts, sorted by row and column.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CountMatrix {
    /// Each row that has entries, and where those end.
    #[serde(with = "packed")]
    rows: Vec<[u64; 2]>,
    #[serde(with = "packed")]
    columns: Vec<u32>,
    #[serde(with = "packed")]
    counts: Vec<u64>,
}

impl CountMatrix {
    /// Counts how often each pair of a row and a column comes.
    pub fn of(pairs: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut counts = HashMap::<_, u64>::new();
        pairs.into_iter().for_each(|pair| *counts.entry(pair).or_default() += 1);
        let (mut matrix, mut entries) = (Self::default(), Vec::from_iter(counts));
        entries.sort_unstable();
        for row in entries.chunk_by(|a, b| a.0.0 == b.0.0) {
            matrix.push_row(row[0].0.0, row.iter().map(|&((_, column), count)| (column, count)));
        }
        matrix
    }

    /// Adds a row, which must come after all others. Its columns with their counts must be in order.
    pub fn push_row(&mut self, row: u32, entries: impl Iterator<Item = (u32, u64)> + Clone) {
        let start = self.len();
        self.columns.extend(entries.clone().map(|(column, _)| column));
        self.counts.extend(entries.map(|(_, count)| count));
        self.rows.extend((self.len() > start).then_some([row.into(), self.len() as u64]));
    }

    /// The number of entries.
    #[must_use]
    pub fn len(&self) -> usize {
        self.columns.len()
    }

    /// Whether there are none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// Each row that has entries, with their columns and their counts.
    pub fn rows(&self) -> impl Iterator<Item = (u32, &[u32], &[u64])> {
        let mut start = 0;
        self.rows.iter().filter_map(move |&[row, end]| {
            let range = std::mem::replace(&mut start, end as usize)..end as usize;
            Some((row as u32, self.columns.get(range.clone())?, self.counts.get(range)?))
        })
    }

    /// Each row, column and count, in order.
    pub fn entries(&self) -> impl Iterator<Item = (u32, u32, u64)> {
        self.rows().flat_map(|(row, columns, counts)| {
            columns.iter().zip(counts).map(move |(&column, &count)| (row, column, count))
        })
    }

    fn push_merged(&mut self, row: u32, own: (&[u32], &[u64]), other: (&[u32], &[u64])) {
        let (mut i, mut j) = (0, 0);
        while i < own.0.len() && j < other.0.len() {
            let column = own.0[i].min(other.0[j]);
            let (is_own, is_other) = (own.0[i] == column, other.0[j] == column);
            self.columns.push(column);
            self.counts.push(own.1[i] * u64::from(is_own) + other.1[j] * u64::from(is_other));
            (i, j) = (i + usize::from(is_own), j + usize::from(is_other));
        }
        for ((columns, counts), done) in [(own, i), (other, j)] {
            self.columns.extend_from_slice(&columns[done..]);
            self.counts.extend_from_slice(&counts[done..]);
        }
        self.rows.push([row.into(), self.columns.len() as u64]);
    }
}

impl Merge for CountMatrix {
    fn merge(&mut self, other: Self) {
        let own = std::mem::take(self);
        self.columns.reserve(own.len() + other.len());
        self.counts.reserve(own.len() + other.len());
        let mut sides = [own.rows().peekable(), other.rows().peekable()];
        while let Some(row) = sides.iter_mut().filter_map(|side| Some(side.peek()?.0)).min() {
            let [own, other] = sides.each_mut().map(|side| {
                side.next_if(|next| next.0 == row).map(|next| (next.1, next.2)).unwrap_or_default()
            });
            self.push_merged(row, own, other);
        }
    }
}
