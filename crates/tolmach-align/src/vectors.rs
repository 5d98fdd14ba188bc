//! Arithmetic on rows, with whichever vector instructions the processor has.
//!
//! Each lane sees the same operations in the same order on every instruction set, and nothing is
//! fused, so results agree to the bit. Everything is inlined into the function that `pulp`
//! compiles for an instruction set; a closure here would fall out of it.

use bytemuck::Zeroable;
use pulp::Simd;

use crate::matrix::{Block, Matrix};

#[derive(Clone, Copy)]
pub(crate) struct Vectors<S>(pub(crate) S);

impl<S: Simd> Vectors<S> {
    #[inline(always)]
    fn splat(self, value: f32) -> Block {
        let mut block = Block::zeroed();
        S::as_mut_simd_f32s(&mut block.0).0.fill(self.0.splat_f32s(value));
        block
    }

    #[inline(always)]
    fn add(self, mut left: Block, right: Block) -> Block {
        let rights = S::as_simd_f32s(&right.0).0;
        for (left, &right) in S::as_mut_simd_f32s(&mut left.0).0.iter_mut().zip(rights) {
            *left = self.0.add_f32s(*left, right);
        }
        left
    }

    #[inline(always)]
    fn mul(self, mut left: Block, right: Block) -> Block {
        let rights = S::as_simd_f32s(&right.0).0;
        for (left, &right) in S::as_mut_simd_f32s(&mut left.0).0.iter_mut().zip(rights) {
            *left = self.0.mul_f32s(*left, right);
        }
        left
    }

    /// `out = left * right`, element by element.
    #[inline(always)]
    pub(crate) fn product(self, out: &mut [Block], left: &[Block], right: &[Block]) {
        for ((out, &left), &right) in out.iter_mut().zip(left).zip(right) {
            *out = self.mul(left, right);
        }
    }

    /// `out *= factors`, element by element.
    #[inline(always)]
    pub(crate) fn multiply(self, out: &mut [Block], factors: &[Block]) {
        for (out, &factors) in out.iter_mut().zip(factors) {
            *out = self.mul(*out, factors);
        }
    }

    /// `out *= factor`.
    #[inline(always)]
    pub(crate) fn scale(self, out: &mut [Block], factor: f32) {
        for out in out {
            *out = self.mul(*out, self.splat(factor));
        }
    }

    /// `out += factor * row`.
    #[inline(always)]
    pub(crate) fn add_scaled(self, out: &mut [Block], factor: f32, row: &[Block]) {
        for (out, &row) in out.iter_mut().zip(row) {
            *out = self.add(*out, self.mul(self.splat(factor), row));
        }
    }

    #[inline(always)]
    pub(crate) fn sum(self, row: &[Block]) -> f32 {
        let mut total = self.splat(0.0);
        for &block in row {
            total = self.add(total, block);
        }
        // Halving is also how `pulp` sums within a register, whatever its width.
        let parts = S::as_mut_simd_f32s(&mut total.0).0;
        let mut half = parts.len() / 2;
        while half > 0 {
            for part in 0..half {
                parts[part] = self.0.add_f32s(parts[part], parts[part + half]);
            }
            half /= 2;
        }
        self.0.reduce_sum_f32s(parts[0])
    }

    /// `out` = the sum of the rows of `matrix`, each times its weight. The weights are a padded row.
    #[inline(always)]
    pub(crate) fn combine_rows(self, out: &mut [Block], weights: &[f32], matrix: &Matrix) {
        let (width, blocks) = (out.len(), matrix.blocks());
        match width {
            1 => self.combine_columns::<1>(out, weights, blocks, 1, 0),
            2 => self.combine_columns::<2>(out, weights, blocks, 2, 0),
            _ => {
                // The last three columns may overlap those before, which does no harm.
                for group in 0..width.div_ceil(3) {
                    self.combine_columns::<3>(
                        out,
                        weights,
                        blocks,
                        width,
                        (3 * group).min(width - 3),
                    );
                }
            }
        }
    }

    /// Does `COLUMNS` blocks of each row, from `first` on, with the sums held in registers.
    #[inline(always)]
    fn combine_columns<const COLUMNS: usize>(
        self,
        out: &mut [Block],
        weights: &[f32],
        mut rows: &[Block],
        width: usize,
        first: usize,
    ) {
        // Two sums, so that each addition need not wait for the one before.
        let (mut even, mut odd) = ([self.splat(0.0); COLUMNS], [self.splat(0.0); COLUMNS]);
        for &[even_weight, odd_weight] in weights.as_chunks().0 {
            let Some((two_rows, rest)) = rows.split_at_checked(2 * width) else {
                if !rows.is_empty() {
                    self.add_scaled(&mut even, even_weight, &rows[first..][..COLUMNS]);
                }
                break;
            };
            self.add_scaled(&mut even, even_weight, &two_rows[first..][..COLUMNS]);
            self.add_scaled(&mut odd, odd_weight, &two_rows[width + first..][..COLUMNS]);
            rows = rest;
        }
        for column in 0..COLUMNS {
            out[first + column] = self.add(even[column], odd[column]);
        }
    }
}
