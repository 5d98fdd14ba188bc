//! One direction of one sentence pair: lexical probabilities in, posteriors out.

use tolmach_core::WordId;

use super::trellis::Trellis;
use crate::matrix::Matrix;
use crate::simd::Simd;
use crate::vectors::Vectors;

/// Matrices have one column more than there are given words, and it holds zeros.
#[derive(Debug, Default)]
pub(crate) struct Lattice {
    pub(crate) given: Vec<WordId>,
    pub(crate) generated: Vec<WordId>,
    /// t(generated | given), once inference has added the one row of `floors` to each row.
    pub(crate) emissions: Matrix,
    pub(crate) floors: Matrix,
    /// t(generated | NULL).
    pub(crate) null_emissions: Vec<f32>,
    pub(crate) posteriors: Matrix,
    pub(crate) null_posteriors: Vec<f32>,
    /// Working memory.
    pub(super) priors: Matrix,
    pub(super) trellis: Trellis,
}

impl Lattice {
    pub(crate) fn reset(&mut self, given: &[WordId], generated: &[WordId]) {
        given.clone_into(&mut self.given);
        generated.clone_into(&mut self.generated);
        self.emissions.reset(generated.len(), given.len() + 1);
        self.floors.reset(1, given.len() + 1);
        self.posteriors.reshape(generated.len(), given.len() + 1);
        self.null_emissions.clear();
        self.null_posteriors.resize(generated.len(), 0.0);
    }

    #[inline(always)]
    pub(super) fn add_floors<S: Simd>(&mut self, vectors: Vectors<S>) {
        for word in 0..self.generated.len() {
            vectors.add_scaled(self.emissions.row_mut(word), 1.0, self.floors.row(0));
        }
    }

    /// The likeliest given position of each generated word, unless NULL is at least as likely.
    pub(crate) fn likeliest(&self) -> Vec<Option<usize>> {
        let (mut best, mut positions) =
            (self.null_posteriors.clone(), vec![None; self.generated.len()]);
        // A value below its row's mean cannot be the row's maximum.
        let least = 0.9 / (self.given.len() + 1) as f32;
        self.posteriors.for_each_above(least, |word, position, posterior| {
            if posterior > best[word] {
                (best[word], positions[word]) = (posterior, Some(position));
            }
        });
        positions
    }
}

/// A sum of logarithms, kept as a product until that would underflow or overflow.
pub(super) struct LogProduct {
    logarithm: f64,
    product: f64,
}

impl LogProduct {
    pub(super) const ONE: Self = Self { logarithm: 0.0, product: 1.0 };

    #[inline(always)]
    pub(super) fn times(&mut self, factor: impl Into<f64>) {
        self.product *= factor.into();
        if !(1e-150..1e150).contains(&self.product) {
            *self = Self { logarithm: self.ln(), product: 1.0 };
        }
    }

    #[inline(always)]
    pub(super) fn ln(&self) -> f64 {
        self.logarithm + self.product.ln()
    }
}

#[cfg(test)]
impl Lattice {
    /// A pair whose lexical probabilities are `numbers`, repeated.
    pub(super) fn sample(given: usize, generated: usize, numbers: &[f32]) -> Self {
        let words = |count: usize| {
            (0..count as u32).map(|position| WordId(position % 5)).collect::<Vec<_>>()
        };
        let (mut lattice, mut numbers) = (Self::default(), numbers.iter().copied().cycle());
        lattice.reset(&words(given), &words(generated));
        for word in 0..generated {
            lattice.emissions[word][..given].fill_with(|| numbers.next().unwrap());
            lattice.null_emissions.extend(numbers.next());
        }
        lattice
    }
}
