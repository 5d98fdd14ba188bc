//! The widest vector instructions that the processor has, through `pulp`.

use bytemuck::Zeroable;

use super::{Dispatch, Kernel, Simd};
use crate::matrix::Block;

/// By default, the best instruction set of this processor.
#[derive(Clone, Copy, Default)]
pub(crate) struct Arch(pub(crate) pulp::Arch);

impl Dispatch for Arch {
    #[inline(always)]
    fn dispatch<K: Kernel>(self, kernel: K) -> K::Output {
        // An engine that loads such a module has SIMD, and a scalar copy would only make it larger.
        #[cfg(all(target_family = "wasm", target_feature = "simd128"))]
        assert!(!matches!(self.0, pulp::Arch::Scalar), "the module was built with SIMD");
        self.0.dispatch(PulpKernel(kernel))
    }
}

struct PulpKernel<K>(K);

impl<K: Kernel> pulp::WithSimd for PulpKernel<K> {
    type Output = K::Output;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, simd: S) -> K::Output {
        self.0.run(Native(simd))
    }
}

#[derive(Clone, Copy)]
struct Native<S>(S);

impl<S: pulp::Simd> Simd for Native<S> {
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

    #[inline(always)]
    fn sum_lanes(self, mut block: Block) -> f32 {
        // Halving is also how `pulp` sums within a register, whatever its width.
        let parts = S::as_mut_simd_f32s(&mut block.0).0;
        let mut half = parts.len() / 2;
        while half > 0 {
            for part in 0..half {
                parts[part] = self.0.add_f32s(parts[part], parts[part + half]);
            }
            half /= 2;
        }
        self.0.reduce_sum_f32s(parts[0])
    }
}
