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
        self.blocks.clear();
        self.reshape(rows, columns);
    }

    /// Takes this shape with any contents, for a caller that will write every block.
    #[inline(always)]
    pub(crate) fn reshape(&mut self, rows: usize, columns: usize) {
        self.row_blocks = columns.div_ceil(LANES);
        self.blocks.resize(rows * self.row_blocks, Block::zeroed());
    }

    /// Becomes the transpose of `other`, which has this many columns.
    #[inline(always)]
    pub(crate) fn transpose(&mut self, other: &Self, columns: usize) {
        self.reset(columns, other.blocks.len() / other.row_blocks);
        let (stride, out) = (self.stride(), self.values_mut());
        for (row, values) in other.values().chunks_exact(other.stride()).enumerate() {
            let mut place = row;
            for &value in &values[..columns] {
                out[place] = value;
                place += stride;
            }
        }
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

    /// Visits the row, column and value of each entry above `threshold`, which is not negative.
    /// A whole block is compared at once, so the many small entries cost next to nothing.
    #[inline(always)]
    pub(crate) fn for_each_above(&self, threshold: f32, mut visit: impl FnMut(usize, usize, f32)) {
        for (row, blocks) in self.blocks.chunks_exact(self.row_blocks).enumerate() {
            for (index, block) in blocks.iter().enumerate() {
                let mut above = 0u16;
                for (lane, &value) in block.0.iter().enumerate() {
                    above |= u16::from(value > threshold) << lane;
                }
                while above != 0 {
                    let lane = above.trailing_zeros() as usize;
                    visit(row, index * LANES + lane, block.0[lane]);
                    above &= above - 1;
                }
            }
        }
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
