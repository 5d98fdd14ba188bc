//! The steps between matrix products, fused and in place.
//!
//! candle's own take a pass and a new tensor for each operation, without vector instructions. These
//! are plain loops that the compiler vectorises for whichever instructions the processor has.

use candle_core::{CpuStorage, InplaceOp1, Layout, Result, Storage, Tensor, bail};
use pulp::{Arch, Simd, WithSimd};

const LANES: usize = 16;

/// A change to each row of a tensor.
pub(crate) enum Rows<'a> {
    /// Adds a bias, and applies the Gaussian error linear unit.
    Gelu(&'a [f32]),
    AddBias(&'a [f32]),
    Softmax,
    /// Adds a bias and the same row of `residual`, and applies layer normalisation.
    Normalize {
        bias: &'a [f32],
        residual: &'a Tensor,
        norm: &'a Norm,
    },
}

pub(crate) struct Norm {
    pub(crate) scale: Vec<f32>,
    pub(crate) shift: Vec<f32>,
    pub(crate) epsilon: f32,
}

impl Rows<'_> {
    /// `tensor` must be new, since any other tensor that shares its values would change too.
    pub(crate) fn apply(&self, tensor: Tensor) -> Result<Tensor> {
        tensor.inplace_op1(self).map(|()| tensor)
    }
}

impl InplaceOp1 for Rows<'_> {
    fn name(&self) -> &'static str {
        "rows"
    }

    fn cpu_fwd(&self, storage: &mut CpuStorage, layout: &Layout) -> Result<()> {
        let (CpuStorage::F32(values), Some(&width)) = (storage, layout.dims().last()) else {
            bail!("a row operation needs single precision")
        };
        let storage = match self {
            Self::Normalize { residual, .. } => Some(residual.storage_and_layout().0),
            _ => None,
        };
        let residual = match storage.as_deref() {
            Some(Storage::Cpu(residual)) => residual.as_slice()?,
            Some(_) => bail!("a row operation needs the CPU"),
            None => &[],
        };
        Arch::new().dispatch(Job { rows: self, values, width, residual });
        Ok(())
    }
}

struct Job<'a> {
    rows: &'a Rows<'a>,
    values: &'a mut [f32],
    width: usize,
    residual: &'a [f32],
}

impl WithSimd for Job<'_> {
    type Output = ();

    // Closures are avoided, as one that is not inlined is compiled without the vector instructions.
    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        for (index, row) in self.values.chunks_exact_mut(self.width).enumerate() {
            match *self.rows {
                Rows::AddBias(bias) => add(row, bias),
                Rows::Gelu(bias) => {
                    for (value, bias) in row.iter_mut().zip(bias) {
                        *value = gelu(*value + bias);
                    }
                }
                Rows::Softmax => softmax(row),
                Rows::Normalize { bias, norm, .. } => {
                    add(row, bias);
                    add(row, &self.residual[index * self.width..]);
                    normalize(row, norm);
                }
            }
        }
    }
}

#[inline(always)]
fn add(row: &mut [f32], other: &[f32]) {
    for (value, other) in row.iter_mut().zip(other) {
        *value += other;
    }
}

/// The sums of the values and of their squares, in lanes so that they can be vectorised.
#[inline(always)]
fn sums(row: &[f32]) -> [f32; 2] {
    let ((blocks, rest), mut lanes) = (row.as_chunks::<LANES>(), [[0.0; LANES]; 2]);
    for block in blocks {
        for lane in 0..LANES {
            lanes[0][lane] += block[lane];
            lanes[1][lane] += block[lane] * block[lane];
        }
    }
    for value in rest {
        lanes[0][0] += value;
        lanes[1][0] += value * value;
    }
    [lanes[0].iter().sum(), lanes[1].iter().sum()]
}

#[inline(always)]
fn normalize(row: &mut [f32], Norm { scale, shift, epsilon }: &Norm) {
    let [sum, squares] = sums(row);
    let mean = sum / row.len() as f32;
    let factor = ((squares / row.len() as f32 - mean * mean).max(0.0) + epsilon).sqrt().recip();
    for ((value, scale), shift) in row.iter_mut().zip(scale).zip(shift) {
        *value = (*value - mean) * factor * scale + shift;
    }
}

#[inline(always)]
fn softmax(row: &mut [f32]) {
    let greatest = row.iter().copied().fold(f32::MIN, f32::max);
    for value in row.iter_mut() {
        *value = exp(*value - greatest);
    }
    let factor = sums(row)[0].recip();
    for value in row {
        *value *= factor;
    }
}

/// x times the normal distribution function, by formula 7.1.26 of Abramowitz and Stegun.
#[inline(always)]
fn gelu(x: f32) -> f32 {
    let z = x.abs() * std::f32::consts::FRAC_1_SQRT_2;
    let t = 1.0 / (1.0 + 0.327_591_1 * z);
    let series = t
        * (0.254_829_6
            + t * (-0.284_496_74 + t * (1.421_413_8 + t * (-1.453_152_1 + t * 1.061_405_4))));
    let tail = 0.5 * series * exp(-z * z);
    x * if x < 0.0 { tail } else { 1.0 - tail }
}

/// For x up to 0: a power of two, times the Taylor series of what remains.
#[inline(always)]
fn exp(x: f32) -> f32 {
    // Adding this leaves the nearest integer in the lowest bits.
    const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
    // Smaller results would make later products denormal, and so very slow.
    let x = x.max(-40.0);
    let shifted = x * std::f32::consts::LOG2_E + ROUNDER;
    let r = x - (shifted - ROUNDER) * std::f32::consts::LN_2;
    let series = 1.0
        + r * (1.0
            + r * (0.5
                + r * (1.0 / 6.0 + r * (1.0 / 24.0 + r * (1.0 / 120.0 + r * (1.0 / 720.0))))));
    f32::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 23))
}

#[cfg(test)]
mod tests {
    use candle_core::Device;

    use super::*;

    #[test]
    fn the_approximations_agree_with_the_exact_functions() {
        let inputs = Vec::from_iter((-3000..3000).map(|step| step as f32 / 100.0));
        let exact =
            Tensor::new(&inputs[..], &Device::Cpu).and_then(|all| all.gelu_erf()?.to_vec1());
        for (&x, exact) in inputs.iter().zip::<Vec<f32>>(exact.unwrap()) {
            assert!((gelu(x) - exact).abs() < 2e-6, "{x}");
            assert!((exp(-x.abs()) / (-x.abs()).exp() - 1.0).abs() < 3e-6, "{x}");
        }
    }
}
