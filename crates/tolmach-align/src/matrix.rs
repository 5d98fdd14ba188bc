//! Small dense matrices whose rows are whole vectors.

use std::ops::{Index, IndexMut};

use bytemuck::{Pod, Zeroable};

pub(crate) const LANES: usize = 16;

/// As many numbers as the widest vector register holds, aligned for it.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Block(pub(crate) [f32; LANES]);

/// A matrix whose rows are padded with zeros to whole blocks. Its memory is reused from one
/// sentence to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matrix {
    blocks: Vec<Block>,
    row_blocks: usize,
}

impl Matrix {
    /// Becomes a matrix of zeros of this shape.
    #[inline(always)]
    pub(crate) fn reset(&mut self, rows: usize, columns: usize) {
        self.row_blocks = columns.div_ceil(LANES);
        self.blocks.clear();
        self.blocks.resize(rows * self.row_blocks, Block::zeroed());
    }

    /// The distance between rows in [`values`](Self::values).
    #[inline(always)]
    pub(crate) fn stride(&self) -> usize {
        self.row_blocks * LANES
    }

    #[inline(always)]
    pub(crate) fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    #[inline(always)]
    pub(crate) fn values(&self) -> &[f32] {
        bytemuck::cast_slice(&self.blocks)
    }

    #[inline(always)]
    pub(crate) fn values_mut(&mut self) -> &mut [f32] {
        bytemuck::cast_slice_mut(&mut self.blocks)
    }

    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> &[Block] {
        &self.blocks[row * self.row_blocks..][..self.row_blocks]
    }

    #[inline(always)]
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [Block] {
        &mut self.blocks[row * self.row_blocks..][..self.row_blocks]
    }

    /// A row and the one after it.
    #[inline(always)]
    pub(crate) fn two_rows_mut(&mut self, row: usize) -> (&mut [Block], &mut [Block]) {
        self.blocks[row * self.row_blocks..][..2 * self.row_blocks].split_at_mut(self.row_blocks)
    }
}

impl Index<usize> for Matrix {
    type Output = [f32];

    #[inline(always)]
    fn index(&self, row: usize) -> &[f32] {
        bytemuck::cast_slice(self.row(row))
    }
}

impl IndexMut<usize> for Matrix {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [f32] {
        bytemuck::cast_slice_mut(self.row_mut(row))
    }
}
