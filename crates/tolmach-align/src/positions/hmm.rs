//! Forward-backward for the alignment HMM (Vogel, Ney and Tillmann, 1996).
//!
//! A word from NULL leaves the position unchanged, so a position's real and NULL states have the
//! same transitions and are stored as one number.
//!
//! The extra last index is the sentence's start as an origin, and its end as a destination.

use super::Jumps;
use super::lattice::{Lattice, LogProduct};
use super::trellis::Trellis;
use crate::simd::Simd;
use crate::vectors::Vectors;

/// The prior probability that NULL generates a word.
const NULL_PROBABILITY: f32 = 0.1;

#[inline(always)]
pub(super) fn infer<S: Simd>(
    vectors: Vectors<S>,
    jumps: &Jumps,
    lattice: &mut Lattice,
    counts: Option<&mut [u64]>,
) -> f64 {
    jumps.fill(vectors, &lattice.given, &mut lattice.trellis.transitions, &mut lattice.priors);
    let log_likelihood = forward(vectors, lattice);
    backward(vectors, lattice);
    if let Some(counts) = counts {
        let Trellis { transitions, transposed, forward, arriving, taken, .. } =
            &mut lattice.trellis;
        let size = lattice.given.len() + 1;
        taken.reshape(size, size);
        transposed.transpose(forward, size);
        for from in 0..size {
            vectors.combine_rows(taken.row_mut(from), &transposed[from], arriving);
            vectors.multiply(taken.row_mut(from), transitions.row(from));
        }
        jumps.count(&lattice.given, taken, transitions, counts);
    }
    log_likelihood
}

/// Leaves in `posteriors` the probability of jumping to each position, before the word is seen.
#[inline(always)]
fn forward<S: Simd>(vectors: Vectors<S>, lattice: &mut Lattice) -> f64 {
    let (edge, words) = (lattice.given.len(), lattice.generated.len());
    let Trellis { transitions, forward, scales, .. } = &mut lattice.trellis;
    forward.reset(words + 1, edge + 1);
    forward[0][edge] = 1.0;
    scales.clear();
    for word in 0..words {
        let reached = lattice.posteriors.row_mut(word);
        vectors.combine_rows(reached, &forward[word], transitions);
        let (before, after) = forward.two_rows_mut(word);
        vectors.product(after, reached, lattice.emissions.row(word));
        vectors.add_scaled(after, null_odds(lattice.null_emissions[word]), before);
        let scale = 1.0 / vectors.sum(after);
        vectors.scale(after, scale);
        scales.push(scale);
    }
    let ending: f32 = (0..=edge).map(|from| forward[words][from] * transitions[from][edge]).sum();
    scales.push(1.0 / ending);
    let mut inverse = LogProduct::ONE;
    scales.iter().for_each(|&scale| inverse.times(scale));
    words as f64 * f64::from(1.0 - NULL_PROBABILITY).ln() - inverse.ln()
}

#[inline(always)]
fn backward<S: Simd>(vectors: Vectors<S>, lattice: &mut Lattice) {
    let (edge, words) = (lattice.given.len(), lattice.generated.len());
    let Trellis { transitions, transposed, backward, arriving, scales, .. } = &mut lattice.trellis;
    transposed.transpose(transitions, edge + 1);
    backward.reset(words + 1, edge + 1);
    arriving.reset(words + 1, edge + 1);
    arriving[words][edge] = scales[words];
    vectors.add_scaled(backward.row_mut(words), scales[words], transposed.row(edge));
    for word in (0..words).rev() {
        let (before, after) = backward.two_rows_mut(word);
        vectors.scale(after, scales[word]);
        vectors.product(arriving.row_mut(word), lattice.emissions.row(word), after);
        vectors.combine_rows(before, &arriving[word], transposed);
        vectors.add_scaled(before, null_odds(lattice.null_emissions[word]), after);
        let posteriors = lattice.posteriors.row_mut(word);
        vectors.multiply(posteriors, arriving.row(word));
        lattice.null_posteriors[word] = (1.0 - vectors.sum(posteriors)).max(0.0);
    }
}

/// NULL's emission relative to a real word's, whose factor of 1 - p is left out of the trellis.
#[inline(always)]
fn null_odds(emission: f32) -> f32 {
    emission * (NULL_PROBABILITY / (1.0 - NULL_PROBABILITY))
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::super::Positions;
    use super::*;
    use crate::simd::Arch;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 64,
            rng_seed: RngSeed::Fixed(1),
            ..Default::default()
        })]

        #[test]
        fn forward_backward_equals_enumeration(
            (given, generated) in prop_oneof![(1..5usize, 1..6usize), (15..20usize, 1..4usize)],
            numbers in prop::collection::vec(1e-4..1.0f32, 37),
        ) {
            let (mut lattice, jumps) =
                (Lattice::sample(given, generated, &numbers), Jumps::default());
            let mut counts = vec![0; jumps.statistics()];
            let log_likelihood =
                Positions::Markov(jumps).infer(Arch::default(), &mut lattice, Some(&mut counts));
            let transitions = &lattice.trellis.transitions;
            prop_assert!(
                (0..=given).all(|from| (transitions[from].iter().sum::<f32>() - 1.0).abs() < 1e-5)
            );

            let mut total = 0.0;
            let mut links = vec![vec![0.0; given + 1]; generated];
            let mut taken = vec![vec![0.0; given + 1]; given + 1];
            for code in 0..(given + 1).pow(generated as u32) {
                let path: Vec<_> = (0..generated)
                    .map(|word| code / (given + 1).pow(word as u32) % (given + 1))
                    .collect();
                let stops: Vec<_> = [given]
                    .into_iter()
                    .chain(path.iter().copied().filter(|&at| at < given))
                    .chain([given])
                    .collect();
                let emit = |(word, &at): (usize, &usize)| match at < given {
                    true => (1.0 - NULL_PROBABILITY) * lattice.emissions[word][at],
                    false => NULL_PROBABILITY * lattice.null_emissions[word],
                };
                let factors = path
                    .iter()
                    .enumerate()
                    .map(emit)
                    .chain(stops.windows(2).map(|jump| transitions[jump[0]][jump[1]]));
                let probability: f64 = factors.map(f64::from).product();
                total += probability;
                path.iter().enumerate().for_each(|(word, &at)| links[word][at] += probability);
                stops.windows(2).for_each(|jump| taken[jump[0]][jump[1]] += probability);
            }
            let is_close = |found: f32, sum: f64| (f64::from(found) - sum / total).abs() < 1e-4;
            prop_assert!((log_likelihood - total.ln()).abs() < 1e-4);
            for (word, links) in links.iter().enumerate() {
                prop_assert!(
                    (0..given).all(|at| is_close(lattice.posteriors[word][at], links[at]))
                );
                prop_assert!(is_close(lattice.null_posteriors[word], links[given]));
            }
            for (from, taken) in taken.iter().enumerate() {
                prop_assert!(
                    (0..=given).all(|to| is_close(lattice.trellis.taken[from][to], taken[to]))
                );
            }
        }
    }
}
