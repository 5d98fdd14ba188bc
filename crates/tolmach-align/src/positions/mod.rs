//! Models of alignment positions (distortion), and the link posteriors that follow from them.
//!
//! In one direction, each word of one sentence is *generated* by one word of the *given* sentence,
//! or by NULL. Matrices have a row for each generated word and a column for each given word.

mod absolute;
mod fertility;
mod hmm;
mod jumps;
mod lattice;
mod reweighting;
mod seeded;
mod trellis;
mod widths;

use serde::{Deserialize, Serialize};

use crate::Model;
use crate::simd::{Dispatch, Kernel, Simd};
use crate::vectors::Vectors;
pub(crate) use absolute::Diagonal;
use absolute::{Offsets, Uniform};
pub(crate) use fertility::FertilityModel;
pub(crate) use jumps::Jumps;
pub(crate) use lattice::Lattice;
pub(crate) use seeded::Seeded;

/// One direction's parameters, apart from the lexicon. The names are part of the file format.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Positions {
    Uniform,
    /// The same, with NULL as one more position.
    Even,
    Seeded(Seeded),
    Diagonal(Diagonal),
    Offsets(Offsets),
    Markov(Jumps),
    Fertility(Box<FertilityModel>),
}

/// The word class of each given stem, and of each generated stem.
pub(crate) type Classes<'a> = [&'a [u8]; 2];

/// How many word classes Model 4 tells apart.
pub(crate) const CLASSES: usize = 64;

impl Positions {
    /// The starting point for `model`, which keeps whatever it can use of `self`.
    pub(crate) fn seed(self, model: Model, classes: Classes<'_>) -> Self {
        match (model, self) {
            (Model::Ibm1, same @ (Self::Seeded(_) | Self::Even)) => same,
            (Model::Ibm1, _) => Self::Uniform,
            (Model::Diagonal, same @ Self::Diagonal(_))
            | (Model::Ibm2, same @ Self::Offsets(_)) => same,
            (Model::Diagonal, _) => Self::Diagonal(Diagonal::default()),
            (Model::Ibm2, _) => Self::Offsets(Offsets::default()),
            (Model::Hmm | Model::Joint, earlier) => {
                let jumps =
                    if let Self::Markov(jumps) = earlier { jumps } else { Jumps::default() };
                Self::Markov(jumps.with_own_weights_for_words(model == Model::Joint))
            }
            (Model::Ibm3 | Model::Ibm4, earlier) => Self::Fertility(Box::new(FertilityModel::new(
                earlier,
                classes,
                model == Model::Ibm4,
            ))),
        }
    }

    /// How many expected counts this model gathers.
    pub(crate) fn statistics(&self) -> usize {
        match self {
            Self::Uniform | Self::Even | Self::Seeded(_) => 0,
            Self::Diagonal(_) => Diagonal::STATISTICS,
            Self::Offsets(_) => widths::STATISTICS,
            Self::Markov(jumps) => jumps.statistics(),
            Self::Fertility(model) => model.statistics(),
        }
    }

    /// Whether it has so few parameters that part of a large corpus is enough to estimate them.
    pub(crate) fn is_small(&self) -> bool {
        !matches!(self, Self::Fertility(_))
    }

    /// Fills in the posteriors, adds to `counts` if asked, and gives the log likelihood.
    pub(crate) fn infer(
        &self,
        arch: impl Dispatch,
        lattice: &mut Lattice,
        counts: Option<&mut [u64]>,
    ) -> f64 {
        arch.dispatch(Inference { positions: self, lattice, counts })
    }

    pub(crate) fn reestimate(&mut self, counts: &[u64]) {
        match self {
            Self::Uniform | Self::Even | Self::Seeded(_) => {}
            Self::Diagonal(diagonal) => diagonal.reestimate(counts),
            Self::Offsets(offsets) => offsets.reestimate(counts),
            Self::Markov(jumps) => jumps.reestimate(counts),
            Self::Fertility(model) => model.reestimate(counts),
        }
    }

    /// Whether parameters from a file have the sizes that these numbers of stems call for.
    pub(crate) fn fits(&self, stem_counts: [usize; 2]) -> bool {
        match self {
            Self::Uniform | Self::Even | Self::Diagonal(_) | Self::Offsets(_) => true,
            Self::Seeded(seeded) => seeded.is_valid(),
            Self::Markov(jumps) => jumps.is_valid(),
            Self::Fertility(model) => model.fits(stem_counts),
        }
    }
}

struct Inference<'a> {
    positions: &'a Positions,
    lattice: &'a mut Lattice,
    counts: Option<&'a mut [u64]>,
}

impl Kernel for Inference<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> f64 {
        let (vectors, Self { positions, lattice, mut counts }) = (Vectors(simd), self);
        lattice.add_floors(vectors);
        let (simple, fertility, seed_counts) = match positions {
            Positions::Fertility(model) => (model.seed(), Some(model), None),
            simple => (simple, None, counts.take()),
        };
        let log_likelihood = match simple {
            Positions::Diagonal(diagonal) => {
                absolute::infer(vectors, diagonal, lattice, seed_counts)
            }
            Positions::Offsets(offsets) => absolute::infer(vectors, offsets, lattice, seed_counts),
            Positions::Seeded(seeded) => absolute::infer(vectors, seeded, lattice, None),
            Positions::Markov(jumps) => hmm::infer(vectors, jumps, lattice, seed_counts),
            Positions::Uniform | Positions::Even | Positions::Fertility(_) => {
                let includes_null = matches!(simple, Positions::Even);
                absolute::infer(vectors, &Uniform { includes_null }, lattice, None)
            }
        };
        fertility.and_then(|model| model.infer(lattice, counts)).unwrap_or(log_likelihood)
    }
}

#[cfg(all(test, feature = "simd"))]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;
    use crate::simd::{Arch, Portable};

    /// Everything that inference computes.
    fn inferred(
        arch: impl Dispatch,
        positions: &Positions,
        mut lattice: Lattice,
    ) -> (f64, Vec<u64>, Vec<f32>, Vec<f32>) {
        let mut counts = vec![0; positions.statistics()];
        let log_likelihood = positions.infer(arch, &mut lattice, Some(&mut counts));
        (log_likelihood, counts, lattice.posteriors.values().to_vec(), lattice.null_posteriors)
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 64,
            rng_seed: RngSeed::Fixed(1),
            ..Default::default()
        })]

        #[test]
        fn the_vector_path_equals_the_scalar_one_to_the_bit(
            given in 1..70usize,
            generated in 1..40usize,
            numbers in prop::collection::vec(1e-7..1.0f32, 101),
        ) {
            for model in [Model::Ibm1, Model::Ibm2, Model::Diagonal, Model::Joint] {
                let positions = Positions::Uniform.seed(model, [&[]; 2]);
                let lattice = || Lattice::sample(given, generated, &numbers);
                let scalar = inferred(Portable {}, &positions, lattice());
                let mut others = vec![Arch::default(), Arch(pulp::Arch::Scalar)];
                #[cfg(target_arch = "x86_64")]
                others.extend(pulp::x86::V3::try_new().map(|avx2| Arch(pulp::Arch::V3(avx2))));
                for arch in others {
                    prop_assert_eq!(&inferred(arch, &positions, lattice()), &scalar);
                }
            }
        }
    }
}
