//! Operations on one [`Block`], and the choice of an instruction set for them at run time.
//!
//! Each lane sees the same operations in the same order in every implementation, and nothing is
//! fused, so results agree to the bit.

#[cfg(feature = "simd")]
mod native;
#[cfg(any(test, not(feature = "simd")))]
mod portable;

use crate::matrix::Block;
#[cfg(feature = "simd")]
pub(crate) use native::Arch;
#[cfg(not(feature = "simd"))]
pub(crate) use portable::Portable as Arch;
#[cfg(test)]
pub(crate) use portable::Portable;

/// Lane-wise arithmetic in one instruction set.
pub(crate) trait Simd: Copy {
    fn splat(self, value: f32) -> Block;
    fn add(self, left: Block, right: Block) -> Block;
    fn mul(self, left: Block, right: Block) -> Block;
    /// Adds the upper half of the lanes to the lower half until one lane is left.
    fn sum_lanes(self, block: Block) -> f32;
}

/// A computation that is compiled once for each instruction set. `run` must be `#[inline(always)]`.
pub(crate) trait Kernel {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Runs a kernel with some instruction set.
pub(crate) trait Dispatch: Copy {
    fn dispatch<K: Kernel>(self, kernel: K) -> K::Output;
}
