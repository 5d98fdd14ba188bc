//! Plain loops, which the compiler vectorises for the baseline instruction set at most.

use super::{Dispatch, Kernel, Simd};
use crate::matrix::{Block, LANES};

#[derive(Clone, Copy, Default)]
pub(crate) struct Portable {}

impl Dispatch for Portable {
    #[inline(always)]
    fn dispatch<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run(self)
    }
}

impl Simd for Portable {
    #[inline(always)]
    fn splat(self, value: f32) -> Block {
        Block([value; LANES])
    }

    #[inline(always)]
    fn add(self, left: Block, right: Block) -> Block {
        Block(std::array::from_fn(|lane| left.0[lane] + right.0[lane]))
    }

    #[inline(always)]
    fn mul(self, left: Block, right: Block) -> Block {
        Block(std::array::from_fn(|lane| left.0[lane] * right.0[lane]))
    }

    #[inline(always)]
    fn sum_lanes(self, Block(mut lanes): Block) -> f32 {
        let mut half = LANES / 2;
        while half > 0 {
            for lane in 0..half {
                lanes[lane] += lanes[lane + half];
            }
            half /= 2;
        }
        lanes[0]
    }
}
