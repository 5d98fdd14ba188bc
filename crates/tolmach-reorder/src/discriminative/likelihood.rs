//! Multinomial logistic regression over facts that either hold or do not.

use rayon::prelude::*;
use tolmach_core::{Cancelled, Monitor};

use super::DistortionClass;
use super::class::ByClass;
use super::owlqn::Owlqn;

const CLASSES: usize = DistortionClass::COUNT;

/// The examples are cut into shards that do not depend on the threads. Each costs a gradient of its
/// own, so they are large and few.
const SHARD: usize = 1 << 17;
const MOST_SHARDS: usize = 8;

/// Weights are by fact and then by class.
pub(super) struct Likelihood<'a> {
    /// Each example's facts, end to end.
    rows: &'a [u32],
    width: usize,
    /// How often each example was seen.
    totals: Vec<f64>,
    /// How often each fact was seen with each class.
    observed: Vec<ByClass<f64>>,
    l2: f64,
}

impl<'a> Likelihood<'a> {
    pub(super) fn new(rows: &'a [u32], counts: &[ByClass<u32>], facts: usize, l2: f64) -> Self {
        let (width, mut observed) =
            ((rows.len() / counts.len().max(1)).max(1), vec![[0.0; CLASSES]; facts]);
        for (row, counts) in rows.chunks(width).zip(counts) {
            row.iter().for_each(|&fact| add(&mut observed[fact as usize], &counts.map(f64::from)));
        }
        let totals =
            counts.iter().map(|counts| counts.iter().copied().map(f64::from).sum()).collect();
        Self { rows, width, totals, observed, l2 }
    }

    /// The weights that minimise [`loss`](Self::loss) plus `l1` times their absolute values.
    pub(super) fn fit(
        &self,
        l1: f64,
        iterations: usize,
        monitor: &Monitor,
    ) -> Result<Vec<ByClass<f32>>, Cancelled> {
        // At the optimum a fact's classes are predicted about as often as they were seen.
        let curvatures = self.observed.iter().flat_map(|counts| {
            let total: f64 = counts.iter().sum();
            counts.map(|count| 1.0 + self.l2 + count * (1.0 - 0.5 * count / total.max(1.0)))
        });
        let optimizer = Owlqn { l1, curvatures: curvatures.collect(), iterations };
        let weights = optimizer.minimize(|weights| self.loss(weights), monitor)?;
        Ok(weights
            .as_chunks()
            .0
            .iter()
            .map(|row: &ByClass<f64>| row.map(|weight| weight as f32))
            .collect())
    }

    /// Minus the log likelihood and the log of the Gaussian prior; and the gradient of that.
    fn loss(&self, weights: &[f64]) -> (f64, Vec<f64>) {
        // An example's exponentials are products of these, of which there are far fewer.
        let powers: Vec<f64> =
            weights.iter().map(|&weight| if weight == 0.0 { 1.0 } else { weight.exp() }).collect();
        let shard = SHARD.max(self.totals.len().div_ceil(MOST_SHARDS));
        let shards = self.rows.par_chunks(shard * self.width).zip(self.totals.par_chunks(shard));
        let shards: Vec<_> =
            shards.map(|(rows, totals)| self.expect(powers.as_chunks().0, rows, totals)).collect();

        let terms = || weights.iter().zip(self.observed.as_flattened());
        let mut loss: f64 =
            terms().map(|(weight, seen)| weight * (0.5 * self.l2 * weight - seen)).sum();
        let mut gradient: Vec<f64> =
            terms().map(|(weight, seen)| self.l2 * weight - seen).collect();
        for (log_normalizers, expected) in shards {
            loss += log_normalizers;
            add(&mut gradient, expected.as_flattened());
        }
        (loss, gradient)
    }

    /// The sum of the examples' log normalisers, and how often each fact is expected with each class.
    fn expect(
        &self,
        powers: &[ByClass<f64>],
        rows: &[u32],
        totals: &[f64],
    ) -> (f64, Vec<ByClass<f64>>) {
        let (mut log_normalizers, mut expected) = (0.0, vec![[0.0; CLASSES]; powers.len()]);
        for (row, total) in rows.chunks(self.width).zip(totals) {
            let product = row.iter().fold([1.0; CLASSES], |product: ByClass<f64>, &fact| {
                std::array::from_fn(|class| product[class] * powers[fact as usize][class])
            });
            let normalizer: f64 = product.iter().sum();
            log_normalizers += total * normalizer.ln();
            let scale = total / normalizer;
            let counts = product.map(|power| scale * power);
            row.iter().for_each(|&fact| add(&mut expected[fact as usize], &counts));
        }
        (log_normalizers, expected)
    }
}

#[inline]
fn add(sums: &mut [f64], values: &[f64]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
}

#[cfg(test)]
mod tests {
    use proptest::{array::uniform9, collection::vec, prelude::*, test_runner::RngSeed};

    use super::*;

    #[test]
    fn the_fit_is_that_of_scikit_learn() {
        let rows = [0, 2, 0, 3, 1, 2, 1, 3];
        let counts = [
            [9, 1, 0, 2, 30, 4, 0, 1, 0],
            [0, 0, 3, 12, 8, 0, 1, 0, 2],
            [1, 6, 0, 0, 14, 9, 5, 0, 0],
            [0, 2, 1, 5, 3, 0, 0, 7, 20],
        ];
        // LogisticRegression(C=0.5, l1_ratio=0.5, solver="saga", fit_intercept=False, tol=1e-12)
        let expected: [ByClass<f32>; 4] = [
            [0.5972, -0.3578, 0.0, 0.829, 1.3645, 0.0, -0.2398, -0.3095, -0.4897],
            [-0.9015, 0.1192, -0.6332, -0.481, 0.0, 0.0, 0.0, 0.0, 0.4832],
            [0.5577, 0.1505, -0.7432, -0.5858, 1.3478, 0.7702, 0.0, -0.5919, -1.1184],
            [-0.862, -0.3891, 0.0, 0.9339, 0.0069, -0.9537, -0.5966, 0.2221, 1.1119],
        ];
        let found =
            Likelihood::new(&rows, &counts, 4, 1.0).fit(1.0, 500, &Monitor::default()).unwrap();
        for (found, expected) in found.as_flattened().iter().zip(expected.as_flattened()) {
            assert!((found - expected).abs() < 5e-3, "{found} against {expected}");
        }
        // Its other two zeros are barely held: the loss pulls on them with over 90% of the penalty.
        for (fact, class) in [(0, 2), (0, 5), (1, 5), (1, 6), (2, 6), (3, 2)] {
            assert_eq!(found[fact][class], 0.0);
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_gradient_matches_finite_differences(
            examples in vec((0..3u32, 3..5u32, uniform9(0..4u32)), 1..8),
            weights in vec(prop_oneof![Just(0.0), -3.0..3.0], 5 * CLASSES),
            l2 in 0.0..2.0,
        ) {
            let rows =
                Vec::from_iter(examples.iter().flat_map(|&(first, second, _)| [first, second]));
            let counts = Vec::from_iter(examples.iter().map(|example| example.2));
            let likelihood = Likelihood::new(&rows, &counts, 5, l2);
            for (index, slope) in likelihood.loss(&weights).1.into_iter().enumerate() {
                let [above, below] = [1e-5, -1e-5].map(|nudge| {
                    let mut nudged = weights.clone();
                    nudged[index] += nudge;
                    likelihood.loss(&nudged).0
                });
                prop_assert!(((above - below) / 2e-5 - slope).abs() < 1e-5);
            }
        }
    }
}
