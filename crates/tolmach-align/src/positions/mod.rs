//! Models of where a word's generator lies, and the posteriors that follow from them.
//!
//! In one direction, each word of one sentence is *generated* by one word of the *given* sentence,
//! or by NULL. Matrices have a row for each generated word and a column for each given word.

mod hmm;
mod jumps;

use pulp::{Arch, Simd, WithSimd};
use serde::{Deserialize, Serialize};

use crate::matrix::Matrix;
use crate::vectors::Vectors;
pub(crate) use jumps::Jumps;

/// The prior probability that NULL generates a word.
const NULL_PROBABILITY: f32 = 0.2;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Positions {
    /// IBM Model 1: anywhere alike.
    Uniform,
    /// The HMM: a jump away from the previous word's generator.
    Markov(Jumps),
}

/// One direction of one sentence pair: lexical probabilities in, posteriors out.
#[derive(Debug, Default)]
pub(crate) struct Lattice {
    pub(crate) given: usize,
    /// t(generated | given), with one more column, of zeros.
    pub(crate) emissions: Matrix,
    /// t(generated | NULL).
    pub(crate) null_emissions: Vec<f32>,
    pub(crate) posteriors: Matrix,
    pub(crate) null_posteriors: Vec<f32>,
    trellis: hmm::Trellis,
}

impl Lattice {
    pub(crate) fn reset(&mut self, given: usize, generated: usize) {
        self.given = given;
        self.emissions.reset(generated, given + 1);
        self.posteriors.reset(generated, given + 1);
        self.null_emissions.clear();
        self.null_posteriors.clear();
        self.null_posteriors.resize(generated, 0.0);
    }

    pub(crate) fn generated(&self) -> usize {
        self.null_posteriors.len()
    }
}

impl Positions {
    /// How many expected counts this model gathers.
    pub(crate) fn statistics(&self) -> usize {
        match self {
            Self::Uniform => 0,
            Self::Markov(_) => Jumps::STATISTICS,
        }
    }

    /// Fills in the posteriors, adds to `counts` if asked, and gives the log likelihood.
    pub(crate) fn infer(
        &self,
        arch: Arch,
        lattice: &mut Lattice,
        counts: Option<&mut [u64]>,
    ) -> f64 {
        arch.dispatch(Inference { positions: self, lattice, counts })
    }

    pub(crate) fn reestimate(&mut self, counts: &[u64]) {
        if let Self::Markov(jumps) = self {
            jumps.reestimate(counts);
        }
    }
}

struct Inference<'a> {
    positions: &'a Positions,
    lattice: &'a mut Lattice,
    counts: Option<&'a mut [u64]>,
}

impl WithSimd for Inference<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        match self.positions {
            Positions::Uniform => infer_uniform(Vectors(simd), self.lattice),
            Positions::Markov(jumps) => hmm::infer(Vectors(simd), jumps, self.lattice, self.counts),
        }
    }
}

#[inline(always)]
fn infer_uniform<S: Simd>(vectors: Vectors<S>, lattice: &mut Lattice) -> f64 {
    let prior = (1.0 - NULL_PROBABILITY) / lattice.given as f32;
    let mut log_likelihood = 0.0;
    for word in 0..lattice.generated() {
        let null = NULL_PROBABILITY * lattice.null_emissions[word];
        let total = null + prior * vectors.sum(lattice.emissions.row(word));
        vectors.add_scaled(
            lattice.posteriors.row_mut(word),
            prior / total,
            lattice.emissions.row(word),
        );
        lattice.null_posteriors[word] = null / total;
        log_likelihood += f64::from(total.ln());
    }
    log_likelihood
}
