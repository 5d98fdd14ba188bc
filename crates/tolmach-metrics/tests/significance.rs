//! The significance tests against trying every swap and every resample.

use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use tolmach_core::{Metric, Statistics};
use tolmach_metrics::*;

fn statistics(hypotheses: &[String]) -> Vec<Statistics> {
    let references = vec!["a b a a b b a b"; hypotheses.len()];
    evaluate(&Bleu::default(), hypotheses, &[references]).unwrap().sentences
}

fn difference<'a>(pairs: impl Iterator<Item = [&'a Statistics; 2]> + Clone) -> f64 {
    let score = |side: usize| Bleu::default().score(&pairs.clone().map(|pair| pair[side]).sum());
    score(1) - score(0)
}

fn share(differences: &[f64], holds: impl Fn(f64) -> bool) -> f64 {
    differences.iter().filter(|&&one| holds(one)).count() as f64 / differences.len() as f64
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn p_values_are_those_of_full_enumeration(
        baseline in vec("([abc] ){4,9}", 5),
        system in vec("([ab] ){4,9}", 5),
    ) {
        let (baseline, system) = (statistics(&baseline), statistics(&system));
        let (sides, settings) = ([&baseline, &system], SignificanceSettings::default());
        let swapped = |mask: usize| {
            difference((0..5).map(|at| [0, 1].map(|side| &sides[side ^ mask >> at & 1][at])))
        };
        let (swaps, real) = (Vec::from_iter((0..32).map(swapped)), swapped(0).abs());
        let found =
            approximate_randomization(&Bleu::default(), &baseline, &system, &settings).unwrap();
        prop_assert!((found - share(&swaps, |one| one.abs() > real - 1e-9)).abs() < 0.02);

        let drawn = |code: usize| {
            difference((0..5).map(|at| sides.map(|side| &side[code / 5usize.pow(at) % 5])))
        };
        let resamples = Vec::from_iter((0..3125).map(drawn));
        let mean = resamples.iter().sum::<f64>() / 3125.0;
        let Bootstrap { p_value, interval: [low, high], .. } =
            paired_bootstrap(&Bleu::default(), &baseline, &system, &settings).unwrap();
        prop_assert!((p_value - share(&resamples, |one| (one - mean).abs() >= real)).abs() < 0.03);
        prop_assert!(
            share(&resamples, |one| one < low - 1e-9) < 0.035
                && share(&resamples, |one| one < low + 1e-9) > 0.015
        );
        prop_assert!(
            share(&resamples, |one| one > high + 1e-9) < 0.035
                && share(&resamples, |one| one > high - 1e-9) > 0.015
        );
    }
}

#[test]
fn a_system_does_not_differ_from_itself() {
    let (bleu, settings) = (Bleu::default(), SignificanceSettings::default());
    let own = statistics(&["a b a a".to_owned(), "b b a b c".to_owned()]);
    for same in [&own[..], &[]] {
        assert_eq!(approximate_randomization(&bleu, same, same, &settings), Ok(1.0));
        assert_eq!(paired_bootstrap(&bleu, same, same, &settings).unwrap().p_value, 1.0);
    }
    assert!(approximate_randomization(&bleu, &own, &own[1..], &settings).is_err());
}
