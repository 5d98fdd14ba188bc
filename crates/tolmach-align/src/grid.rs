//! One number for each source word with each target word.

use std::ops::{Index, IndexMut};

/// Indexing gives a row. Neither side is empty.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    values: Vec<f32>,
    shape: [usize; 2],
}

impl Grid {
    pub(crate) fn zeros(shape: [usize; 2]) -> Self {
        Self { values: vec![0.0; shape[0] * shape[1]], shape }
    }

    pub(crate) fn from_fn(shape: [usize; 2], value: impl Fn(usize, usize) -> f32) -> Self {
        let mut values = Vec::with_capacity(shape[0] * shape[1]);
        (0..shape[0]).for_each(|i| values.extend((0..shape[1]).map(|j| value(i, j))));
        Self { values, shape }
    }

    pub(crate) fn shape(&self) -> [usize; 2] {
        self.shape
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::from_fn([self.shape[1], self.shape[0]], |j, i| self[i][j])
    }

    /// The value this far from a cell, or 0 outside the grid.
    pub(crate) fn beside(&self, cell: [usize; 2], [down, right]: [isize; 2]) -> f32 {
        let [i, j] = [cell[0].wrapping_add_signed(down), cell[1].wrapping_add_signed(right)];
        if i < self.shape[0] && j < self.shape[1] { self[i][j] } else { 0.0 }
    }

    /// Combines the values of each row, and those of each column.
    pub(crate) fn reduce(&self, first: f32, combine: impl Fn(f32, f32) -> f32) -> [Vec<f32>; 2] {
        let [mut rows, mut columns] = self.shape.map(|length| vec![first; length]);
        for (row, values) in rows.iter_mut().zip(self.values.chunks(self.shape[1])) {
            for (column, &value) in columns.iter_mut().zip(values) {
                (*row, *column) = (combine(*row, value), combine(*column, value));
            }
        }
        [rows, columns]
    }
}

impl Index<usize> for Grid {
    type Output = [f32];

    fn index(&self, row: usize) -> &[f32] {
        &self.values[row * self.shape[1]..][..self.shape[1]]
    }
}

impl IndexMut<usize> for Grid {
    fn index_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.values[row * self.shape[1]..][..self.shape[1]]
    }
}
