//! Hill-climbing over moves and swaps, each scored by the few factors that it changes.

use super::cepts::{Cepts, Change};
use super::score::Scorer;
use crate::positions::Lattice;

/// A change that does this badly on translation and fertility is not scored further.
const HOPELESS: f64 = 1e-4;

/// A climb stops after scoring about this many neighbours. Only a very long or repetitive pair does.
const MAX_WORK: usize = 100_000;

/// A change, and the probability of its alignment over that of the current one.
pub(super) type Neighbour = (Change, f64);

/// Takes the best change until none helps, and gives the summit's neighbours.
pub(super) fn climb(scorer: &Scorer<'_>, cepts: &mut Cepts) -> Vec<Neighbour> {
    let cells = cepts.generators().len() * cepts.null();
    let mut work = 0;
    loop {
        let neighbours = neighbours(scorer, cepts, HOPELESS);
        work += cells / 16 + neighbours.len();
        match neighbours.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some(&(change, ratio)) if ratio > 1.0 + 1e-9 && work < MAX_WORK => cepts.apply(change),
            _ => return neighbours,
        };
    }
}

fn neighbours(scorer: &Scorer<'_>, cepts: &mut Cepts, hopeless: f64) -> Vec<Neighbour> {
    let generators = cepts.generators();
    let gains: Vec<f64> = (0..=cepts.null())
        .map(|generator| scorer.gain(generator, cepts.of(generator).len()))
        .collect();
    let losses: Vec<f64> =
        generators.iter().enumerate().map(|(word, &from)| 1.0 / scorer.links(word)[from]).collect();
    let mut found = Vec::new();
    for (word, &from) in generators.iter().enumerate() {
        let links = scorer.links(word);
        let leaving = losses[word] / scorer.gain(from, cepts.of(from).len() - 1);
        for (to, (link, gain)) in links.iter().zip(&gains).enumerate() {
            if leaving * link * gain > hopeless && to != from {
                found.push((Change::Move { word, to }, leaving * link * gain));
            }
        }
        for (other, &to) in generators[..word].iter().enumerate() {
            let ratio = losses[word] * links[to] * losses[other] * scorer.links(other)[from];
            if ratio > hopeless && to != from {
                found.push((Change::Swap(other, word), ratio));
            }
        }
    }
    let placements = scorer.placements(cepts);
    found
        .iter_mut()
        .for_each(|(change, ratio)| *ratio *= scorer.placement_ratio(cepts, &placements, *change));
    found
}

/// Sets the posteriors over the summit and its neighbours, and gives their mass over the summit's.
pub(super) fn set_posteriors(
    cepts: &Cepts,
    neighbours: &[Neighbour],
    lattice: &mut Lattice,
) -> f64 {
    let (generators, null) = (cepts.generators(), cepts.null());
    let total = 1.0 + neighbours.iter().map(|(_, ratio)| ratio).sum::<f64>();
    let posteriors = &mut lattice.posteriors;
    posteriors.reset(generators.len(), null + 1);
    generators.iter().enumerate().for_each(|(word, &generator)| posteriors[word][generator] = 1.0);
    for &(change, ratio) in neighbours {
        let mut shift = |word: usize, to: usize| {
            posteriors[word][to] += (ratio / total) as f32;
            posteriors[word][generators[word]] -= (ratio / total) as f32;
        };
        match change {
            Change::Move { word, to } => shift(word, to),
            Change::Swap(first, second) => {
                shift(first, generators[second]);
                shift(second, generators[first]);
            }
        }
    }
    for (word, null_posterior) in lattice.null_posteriors.iter_mut().enumerate() {
        posteriors[word][generators[word]] = posteriors[word][generators[word]].max(0.0);
        *null_posterior = std::mem::take(&mut posteriors[word][null]);
    }
    total
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::super::FertilityModel;
    use super::*;
    use crate::positions::Positions;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn move_and_swap_scores_equal_a_full_rescoring(
            is_model_4 in any::<bool>(),
            given in prop_oneof![1..7usize, 18..20usize],
            choices in prop::collection::vec(0..1000usize, 1..20),
            numbers in prop::collection::vec(1e-3..1.0f32, 53),
        ) {
            let mut model =
                FertilityModel::new(Positions::Uniform, [&[0, 1, 2, 1, 63]; 2], is_model_4);
            let counts: Vec<u64> = numbers
                .iter()
                .cycle()
                .take(model.statistics())
                .map(|&number| crate::fixed::from(40.0 * number))
                .collect();
            model.reestimate(&counts);
            let lattice = Lattice::sample(given, choices.len(), &numbers);
            // NULL may only have odd positions, and so at most half.
            let generators = choices
                .iter()
                .enumerate()
                .map(|(word, choice)| choice % (given + word % 2))
                .collect();
            let (scorer, mut cepts) =
                (Scorer::new(&model, &lattice), Cepts::new(generators, given));
            let start = scorer.log_probability(&cepts);

            let found = neighbours(&scorer, &mut cepts, 0.0);
            let (words, spurious) = (choices.len(), cepts.of(given).len());
            let barred = if 2 * (spurious + 1) > words { words - spurious } else { 0 };
            let swaps: usize = (0..=given)
                .map(|generator| cepts.of(generator).len())
                .map(|own| own * (words - own))
                .sum();
            prop_assert_eq!(found.len(), words * given - barred + swaps / 2);
            for (change, ratio) in found {
                let mut changed = cepts.clone();
                changed.apply(change);
                let afresh =
                    scorer.log_probability(&Cepts::new(changed.generators().to_vec(), given));
                prop_assert!((afresh - start - ratio.ln()).abs() < 1e-9, "{change:?}");
            }

            let around = climb(&scorer, &mut cepts);
            prop_assert!(scorer.log_probability(&cepts) >= start);
            let mut result = Lattice::sample(given, words, &numbers);
            set_posteriors(&cepts, &around, &mut result);
            for word in 0..words {
                prop_assert!(
                    (result.posteriors[word].iter().sum::<f32>() + result.null_posteriors[word]
                        - 1.0)
                        .abs()
                        < 1e-4
                );
            }
        }
    }
}
