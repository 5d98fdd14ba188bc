//! Models 1 and 2, in which each word's alignment is independent of the others'.

use serde::{Deserialize, Serialize};

use super::lattice::{Lattice, LogProduct};
use super::widths::{Widths, bucket, opposite};
use crate::fixed;
use crate::matrix::Matrix;
use crate::settings::DiagonalSettings;
use crate::simd::Simd;
use crate::vectors::Vectors;

/// The prior probability that NULL generates a word.
const NULL_PROBABILITY: f32 = 0.08;

pub(super) trait Prior {
    /// The prior probability that NULL generates a word, beside so many given words.
    fn null_probability(&self, _given: usize) -> f32 {
        NULL_PROBABILITY
    }

    /// Sets each generated word's weights for the given positions, which need not sum to 1.
    fn fill(&self, weights: &mut Matrix, given: usize, generated: usize);

    /// Counts one word's posteriors, beside the probabilities that the prior gave it.
    fn count(word: usize, generated: usize, posteriors: &[f32], priors: &[f32], counts: &mut [u64]);
}

#[inline(always)]
pub(super) fn infer<S: Simd, P: Prior>(
    vectors: Vectors<S>,
    prior: &P,
    lattice: &mut Lattice,
    mut counts: Option<&mut [u64]>,
) -> f64 {
    let (given, generated) = (lattice.given.len(), lattice.generated.len());
    lattice.priors.reset(generated, given + 1);
    prior.fill(&mut lattice.priors, given, generated);
    let (mut likelihood, null_prior) = (LogProduct::ONE, prior.null_probability(given));
    for word in 0..generated {
        let (weights, posteriors) =
            (lattice.priors.row_mut(word), lattice.posteriors.row_mut(word));
        vectors.product(posteriors, weights, lattice.emissions.row(word));
        let normaliser = 1.0 / vectors.sum(weights);
        let (real, null) =
            ((1.0 - null_prior) * normaliser, null_prior * lattice.null_emissions[word]);
        let total = null + real * vectors.sum(posteriors);
        vectors.scale(posteriors, real / total);
        lattice.null_posteriors[word] = null / total;
        likelihood.times(total);
        if let Some(counts) = &mut counts {
            vectors.scale(weights, normaliser);
            P::count(
                word,
                generated,
                &lattice.posteriors[word][..given],
                &lattice.priors[word],
                counts,
            );
        }
    }
    likelihood.ln()
}

/// Model 1 (Brown et al., 1993): all positions are equally likely.
pub(super) struct Uniform {
    pub(super) includes_null: bool,
}

impl Prior for Uniform {
    fn null_probability(&self, given: usize) -> f32 {
        if self.includes_null { 1.0 / (given + 1) as f32 } else { NULL_PROBABILITY }
    }

    #[inline(always)]
    fn fill(&self, weights: &mut Matrix, given: usize, generated: usize) {
        weights[0][..given].fill(1.0);
        for word in 1..generated {
            let (above, row) = weights.two_rows_mut(word - 1);
            for (block, above) in row.iter_mut().zip(above) {
                *block = *above;
            }
        }
    }

    fn count(_: usize, _: usize, _: &[f32], _: &[f32], _: &mut [u64]) {}
}

/// Model 2, with a weight for each distance from the diagonal (Och and Ney, 2003).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Offsets(Widths);

impl Default for Offsets {
    fn default() -> Self {
        Self(Widths::around(0))
    }
}

impl Offsets {
    pub(super) fn reestimate(&mut self, counts: &[u64]) {
        self.0 = self.0.reestimated(counts, self.0, 1.0);
    }
}

impl Prior for Offsets {
    #[inline(always)]
    fn fill(&self, weights: &mut Matrix, given: usize, generated: usize) {
        for word in 0..generated {
            for (distance, weight) in
                (-opposite(word, generated, given)..).zip(&mut weights[word][..given])
            {
                *weight = self.0.0[bucket(distance)];
            }
        }
    }

    fn count(
        word: usize,
        generated: usize,
        posteriors: &[f32],
        priors: &[f32],
        counts: &mut [u64],
    ) {
        Widths::count(-opposite(word, generated, posteriors.len()), posteriors, priors, counts);
    }
}

/// Model 2 with weights exp(-tension |i/n - j/m|) (Dyer, Chahuneau and Smith, 2013).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Diagonal {
    pub(crate) tension: f32,
    /// Only for a [`DiagonalAligner`](crate::DiagonalAligner), which is not saved in this form.
    #[serde(skip)]
    chosen: Option<DiagonalSettings>,
}

impl Default for Diagonal {
    fn default() -> Self {
        Self { tension: 4.0, chosen: None }
    }
}

impl From<&DiagonalSettings> for Diagonal {
    fn from(settings: &DiagonalSettings) -> Self {
        Self { tension: settings.used_tension(), chosen: Some(settings.clone()) }
    }
}

impl Diagonal {
    /// The observed distance from the diagonal, and its expected mean and variance.
    pub(super) const STATISTICS: usize = 3;

    /// The likelihood keeps rising past this, but the links get worse.
    const MAX_TENSION: f32 = 6.0;

    /// One Newton step towards the tension at which seen and expected distances agree.
    pub(super) fn reestimate(&mut self, counts: &[u64]) {
        let most = match &self.chosen {
            Some(chosen) if !(chosen.favors_diagonal && chosen.learns_tension) => return,
            Some(chosen) => chosen.tension.max(Self::MAX_TENSION),
            None => Self::MAX_TENSION,
        };
        let [seen, mean, variance] = [0, 1, 2].map(|index| fixed::to(counts[index]));
        self.tension = (self.tension + (mean - seen) / (variance + 1e-3)).clamp(0.1, most);
    }
}

impl Prior for Diagonal {
    fn null_probability(&self, given: usize) -> f32 {
        self.chosen.as_ref().map_or(NULL_PROBABILITY, |chosen| chosen.priors(given)[0])
    }

    /// A weight is the smaller of u/v and v/u, with u = exp(tension i/n) and v = exp(tension j/m),
    /// so a sentence takes two exponentials rather than one for each cell.
    #[inline(always)]
    fn fill(&self, weights: &mut Matrix, given: usize, generated: usize) {
        let (across, down) =
            ((self.tension / given as f32).exp(), (self.tension / generated as f32).exp());
        let mut powers = Matrix::default();
        powers.reset(2, given + 1);
        let mut u = 1.0;
        for position in 0..given {
            u *= across;
            (powers[0][position], powers[1][position]) = (u, 1.0 / u);
        }
        let mut v = 1.0;
        for word in 0..generated {
            v *= down;
            let inverse_v = 1.0 / v;
            for ((weight, u), inverse_u) in weights[word].iter_mut().zip(&powers[0]).zip(&powers[1])
            {
                let (below, above) = (u * inverse_v, v * inverse_u);
                *weight = if below < above { below } else { above };
            }
        }
    }

    fn count(
        word: usize,
        generated: usize,
        posteriors: &[f32],
        priors: &[f32],
        counts: &mut [u64],
    ) {
        let (step, diagonal) =
            (1.0 / posteriors.len() as f32, (word + 1) as f32 / generated as f32);
        let [mut mass, mut seen, mut mean, mut square] = [0.0; 4];
        for (position, (posterior, prior)) in (1u16..).zip(posteriors.iter().zip(priors)) {
            let distance = (f32::from(position) * step - diagonal).abs();
            mass += posterior;
            seen += posterior * distance;
            mean += prior * distance;
            square += prior * distance * distance;
        }
        let sums = [seen, mass * mean, mass * (square - mean * mean).max(0.0)];
        counts.iter_mut().zip(sums).for_each(|(count, sum)| *count += fixed::from(sum));
    }
}
