//! Arithmetic on vectors, with whichever instructions the processor has.
//!
//! Sums are kept in a fixed number of lanes, so the results do not depend on those instructions. Each
//! loop is a `WithSimd`, since a closure that `pulp` dispatches may be compiled without them.

use pulp::{Arch, Simd, WithSimd};

const LANES: usize = 16;

#[inline]
pub(crate) fn dot(one: &[f32], other: &[f32]) -> f32 {
    Arch::new().dispatch(Dot(one, other))
}

struct Dot<'a>(&'a [f32], &'a [f32]);

impl WithSimd for Dot<'_> {
    type Output = f32;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> f32 {
        let ((blocks, rest), (others, other_rest)) =
            (self.0.as_chunks::<LANES>(), self.1.as_chunks::<LANES>());
        let mut lanes = [0.0; LANES];
        for (block, other) in blocks.iter().zip(others) {
            for lane in 0..LANES {
                lanes[lane] += block[lane] * other[lane];
            }
        }
        total(lanes) + rest.iter().zip(other_rest).map(|(a, b)| a * b).sum::<f32>()
    }
}

/// Inlined, its order of additions would make the compiler use narrower vectors for the lanes.
#[inline(never)]
fn total(lanes: [f32; LANES]) -> f32 {
    let four: [f32; 4] =
        std::array::from_fn(|at| (lanes[at] + lanes[at + 4]) + (lanes[at + 8] + lanes[at + 12]));
    (four[0] + four[2]) + (four[1] + four[3])
}

/// Sets each value from itself and the other's.
#[inline]
pub(crate) fn combine<T: Copy>(values: &mut [f32], others: &[T], combine: impl Fn(f32, T) -> f32) {
    Arch::new().dispatch(Combine(values, others, combine));
}

struct Combine<'a, T, Function>(&'a mut [f32], &'a [T], Function);

impl<T: Copy, Function: Fn(f32, T) -> f32> WithSimd for Combine<'_, T, Function> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        for (value, &other) in self.0.iter_mut().zip(self.1) {
            *value = self.2(*value, other);
        }
    }
}

#[inline]
pub(crate) fn add_scaled(sum: &mut [f32], factor: f32, values: &[f32]) {
    combine(sum, values, move |sum, value| sum + factor * value);
}

/// Sets the `hidden` units of networks that have `width` each, from the sum of some `inputs`. Each
/// network's first unit is constant, and gives every output a bias.
#[inline]
pub(crate) fn activate<const COUNT: usize>(
    inputs: [&[f32]; COUNT],
    hidden: &mut [f32],
    width: usize,
) {
    Arch::new().dispatch(Rectify(inputs, hidden));
    hidden.iter_mut().step_by(width).for_each(|unit| *unit = 1.0);
}

struct Rectify<'a, const COUNT: usize>([&'a [f32]; COUNT], &'a mut [f32]);

impl<const COUNT: usize> WithSimd for Rectify<'_, COUNT> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self(mut inputs, hidden) = self;
        for input in &mut inputs {
            *input = &input[..hidden.len()];
        }
        for (index, unit) in hidden.iter_mut().enumerate() {
            let mut sum = 0.0;
            for input in inputs {
                sum += input[index];
            }
            *unit = if sum > 0.0 { sum } else { 0.0 };
        }
    }
}
