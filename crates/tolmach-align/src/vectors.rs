//! Arithmetic on rows, with whichever vector instructions the processor has.
//!
//! Everything here is inlined into the kernel that is compiled for an instruction set. Avoid
//! closures: one that is not inlined is compiled without those instructions.

use crate::matrix::{Block, Matrix};
use crate::simd::Simd;

#[derive(Clone, Copy)]
pub(crate) struct Vectors<S>(pub(crate) S);

impl<S: Simd> Vectors<S> {
    /// `out = left * right`, element by element.
    #[inline(always)]
    pub(crate) fn product(self, out: &mut [Block], left: &[Block], right: &[Block]) {
        for ((out, &left), &right) in out.iter_mut().zip(left).zip(right) {
            *out = self.0.mul(left, right);
        }
    }

    /// `out *= factors`, element by element.
    #[inline(always)]
    pub(crate) fn multiply(self, out: &mut [Block], factors: &[Block]) {
        for (out, &factors) in out.iter_mut().zip(factors) {
            *out = self.0.mul(*out, factors);
        }
    }

    /// `out *= factor`.
    #[inline(always)]
    pub(crate) fn scale(self, out: &mut [Block], factor: f32) {
        for out in out {
            *out = self.0.mul(*out, self.0.splat(factor));
        }
    }

    /// `out += factor * row`.
    #[inline(always)]
    pub(crate) fn add_scaled(self, out: &mut [Block], factor: f32, row: &[Block]) {
        for (out, &row) in out.iter_mut().zip(row) {
            *out = self.0.add(*out, self.0.mul(self.0.splat(factor), row));
        }
    }

    #[inline(always)]
    pub(crate) fn sum(self, row: &[Block]) -> f32 {
        let mut total = self.0.splat(0.0);
        for &block in row {
            total = self.0.add(total, block);
        }
        self.0.sum_lanes(total)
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
        let (mut even, mut odd) = ([self.0.splat(0.0); COLUMNS], [self.0.splat(0.0); COLUMNS]);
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
            out[first + column] = self.0.add(even[column], odd[column]);
        }
    }
}
