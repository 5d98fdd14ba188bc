//! Models 3 and 4 against their generative stories (Brown et al., 1993), told for every alignment.

use proptest::{prelude::*, test_runner::RngSeed};

use super::cepts::Cepts;
use super::score::Scorer;
use super::{Factor, FertilityModel, climb};
use crate::positions::widths::{bucket, opposite};
use crate::positions::{CLASSES, Lattice, Positions};

const WORD_CLASSES: [u8; 5] = [0, 1, 2, 1, 63];

fn factorial(count: usize) -> f64 {
    (1..=count).product::<usize>() as f64
}

/// P(generated, alignment | given), as one product. NULL is the generator after the last word.
fn story(model: &FertilityModel, lattice: &Lattice, generators: &[usize]) -> f64 {
    let (given, length) = (lattice.given.len(), generators.len());
    let cell = |factor: Factor, row, column| model.tables[factor as usize].get(row, column);
    let words_of =
        |generator| Vec::from_iter((0..length).filter(|&at| generators[at] == generator));
    let spurious = words_of(given).len();
    if 2 * spurious > length {
        return 0.0;
    }
    let (real, p1) = (length - spurious, f64::from(model.spurious));
    let choices = factorial(real) / factorial(spurious) / factorial(real - spurious);
    let mut product =
        choices * p1.powi(spurious as i32) * (1.0 - p1).powi((real - spurious) as i32);
    // As in Och and Ney (2003), each spurious word goes anywhere alike, and they come in any order.
    product *= factorial(spurious) / (length as f64).powi(spurious as i32);
    words_of(given).iter().for_each(|&at| product *= f64::from(lattice.null_emissions[at]));

    let (mut previous_class, mut centre) = (CLASSES, -1);
    for generator in 0..given {
        let (words, stem) = (words_of(generator), lattice.given[generator].index());
        product *= cell(Factor::Fertility, stem, words.len());
        if model.is_model_3() {
            product *= factorial(words.len());
        }
        for (rank, &at) in words.iter().enumerate() {
            let class = usize::from(WORD_CLASSES[lattice.generated[at].index()]);
            let offset = |at: usize| {
                cell(Factor::Offset, 0, bucket(at as isize - opposite(generator, given, length)))
            };
            product *= f64::from(lattice.emissions[at][generator]);
            product *= match rank {
                _ if model.is_model_3() => offset(at) / (0..length).map(offset).sum::<f64>(),
                0 => cell(
                    Factor::Head,
                    previous_class * CLASSES + class,
                    bucket(at as isize - centre),
                ),
                _ => cell(Factor::Tail, class, bucket((at - words[rank - 1]) as isize)),
            };
        }
        if !words.is_empty() {
            previous_class = usize::from(WORD_CLASSES[stem]);
            centre = (words.iter().sum::<usize>() as f64 / words.len() as f64).ceil() as isize;
        }
    }
    product
}

fn every_alignment(given: usize, length: usize) -> impl Iterator<Item = Vec<usize>> {
    let digits = move |number: usize| {
        Vec::from_iter((0..length as u32).map(|at| number / (given + 1).pow(at) % (given + 1)))
    };
    (0..(given + 1).pow(length as u32)).map(digits)
}

/// Whether one move or swap, or none, turns the one into the other.
fn is_near(first: &[usize], second: &[usize]) -> bool {
    match Vec::from_iter((0..first.len()).filter(|&at| first[at] != second[at]))[..] {
        [] | [_] => true,
        [a, b] => first[a] == second[b] && first[b] == second[a],
        _ => false,
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn scores_and_posteriors_equal_enumeration(
        is_model_4 in any::<bool>(),
        given in 1..5_usize,
        length in 1..6_usize,
        numbers in prop::collection::vec(0.05..1.0_f32, 53),
    ) {
        let mut model = FertilityModel::new(Positions::Uniform, [&WORD_CLASSES; 2], is_model_4);
        let counts = numbers.iter().cycle().take(model.statistics());
        model.reestimate(&Vec::from_iter(counts.map(|&number| crate::fixed::from(40.0 * number))));
        let lattice = Lattice::sample(given, length, &numbers);
        let scorer = Scorer::new(&model, &lattice);
        let all = Vec::from_iter(every_alignment(given, length).map(|one| (story(&model, &lattice, &one), one)));
        for (probability, generators) in all.iter().filter(|one| one.0 > 0.0) {
            let found = scorer.log_probability(&Cepts::new(generators.clone(), given));
            prop_assert!((found - probability.ln()).abs() < 1e-9, "{generators:?}");
        }

        // The climb ends at a summit, and the posteriors are exact over it and its neighbours.
        let mut cepts = Cepts::new(vec![0; length], given);
        let neighbours = climb::climb(&scorer, &mut cepts);
        let summit = story(&model, &lattice, cepts.generators());
        let near = Vec::from_iter(all.iter().filter(|one| is_near(&one.1, cepts.generators())));
        prop_assert!(near.iter().all(|one| one.0 <= summit * (1.0 + 1e-6)));
        let mut inferred = Lattice::sample(given, length, &numbers);
        climb::set_posteriors(&cepts, &neighbours, &mut inferred);
        let total: f64 = near.iter().map(|one| one.0).sum();
        for (at, generator) in (0..length).flat_map(|at| (0..given).map(move |generator| (at, generator))) {
            let mass: f64 = near.iter().filter(|one| one.1[at] == generator).map(|one| one.0).sum();
            prop_assert!((f64::from(inferred.posteriors[at][generator]) - mass / total).abs() < 2e-3);
        }
    }
}
