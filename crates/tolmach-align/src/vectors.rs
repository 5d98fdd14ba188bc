//! Arithmetic on rows, with whichever vector instructions the processor has.
//!
//! Each lane sees the same operations in the same order on every instruction set, and nothing is
//! fused, so results agree to the bit. Everything is inlined into the function that `pulp`
//! compiles for an instruction set; a closure here would fall out of it.

use bytemuck::Zeroable;
use pulp::Simd;

use crate::matrix::{Block, LANES, Matrix};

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
        let mut lanes = total.0;
        for half in [LANES / 2, LANES / 4, LANES / 8, LANES / 16] {
            for lane in 0..half {
                lanes[lane] += lanes[lane + half];
            }
        }
        lanes[0]
    }

    /// `out` = the sum of the rows of `matrix`, row `n` weighted by `weights[n * step]`.
    #[inline(always)]
    pub(crate) fn combine_rows(
        self,
        out: &mut [Block],
        weights: &[f32],
        step: usize,
        matrix: &Matrix,
    ) {
        let (width, blocks) = (out.len(), matrix.blocks());
        for (column, out) in out.iter_mut().enumerate() {
            // Two sums, so that each addition need not wait for the one before.
            let (mut even, mut odd) = (self.splat(0.0), self.splat(0.0));
            let (mut block, mut weight) = (column, 0);
            while block + width < blocks.len() {
                even = self.add(even, self.mul(self.splat(weights[weight]), blocks[block]));
                odd = self
                    .add(odd, self.mul(self.splat(weights[weight + step]), blocks[block + width]));
                block += 2 * width;
                weight += 2 * step;
            }
            if block < blocks.len() {
                even = self.add(even, self.mul(self.splat(weights[weight]), blocks[block]));
            }
            *out = self.add(even, odd);
        }
    }
}
