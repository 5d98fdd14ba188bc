//! Storing each distinct row once.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::{HashTable, hash_table::Entry};

/// Distinct rows of values, numbered in order of arrival.
pub(crate) struct Pool<T> {
    pub(crate) values: Vec<T>,
    /// Where each row starts, and then where the last one ends.
    pub(super) starts: Vec<u32>,
    numbers: HashTable<u32>,
    hasher: RandomState,
}

impl<T: Copy + Eq + Hash> Pool<T> {
    pub(crate) fn new() -> Self {
        Self {
            values: Vec::new(),
            starts: vec![0],
            numbers: HashTable::new(),
            hasher: RandomState::default(),
        }
    }

    pub(crate) fn insert(&mut self, row: &[T]) -> u32 {
        let Self { values, starts, numbers, hasher } = self;
        let row_of = |&number: &u32| {
            &values[starts[number as usize] as usize..starts[number as usize + 1] as usize]
        };
        match numbers.entry(
            hasher.hash_one(row),
            |known| row_of(known) == row,
            |known| hasher.hash_one(row_of(known)),
        ) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(free) => {
                values.extend_from_slice(row);
                starts.push(values.len() as u32);
                *free.insert(starts.len() as u32 - 2).get()
            }
        }
    }

    pub(crate) fn find(&self, row: &[T]) -> Option<u32> {
        let is_row = |&number: &u32| self.values[self.range(number)] == *row;
        self.numbers.find(self.hasher.hash_one(row), is_row).copied()
    }

    /// About how much memory it takes, with room for its hash table to grow.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.values[..]) + 4 * size_of_val(&self.starts[..])
    }

    pub(crate) fn row(&self, number: u32) -> &[T] {
        &self.values[self.range(number)]
    }

    /// Where a row lies in `values`.
    pub(crate) fn range(&self, number: u32) -> Range<usize> {
        self.starts[number as usize] as usize..self.starts[number as usize + 1] as usize
    }

    /// Adds the rows of `other`, and gives the number that each has here.
    pub(crate) fn absorb(&mut self, other: &Self) -> Vec<u32> {
        let rows =
            other.starts.windows(2).map(|row| &other.values[row[0] as usize..row[1] as usize]);
        rows.map(|row| self.insert(row)).collect()
    }
}
