//! Each reordering model against the paper's values, or against working it out the long way.

mod discriminative;
mod future;
mod hierarchical;
mod jumps;
mod operations;
mod pairwise;

use proptest::test_runner::{Config, RngSeed};
use tolmach_core::*;

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), ..Default::default() }
}

/// What a feature adds at each phrase of a translation, and then at its end.
fn charges(
    feature: &impl SearchFeature,
    request: &Request<'_>,
    path: &[(Span, PhrasePair)],
) -> Vec<Vec<f32>> {
    let options =
        Vec::from_iter(path.iter().map(|(span, pair)| TranslationOption::new(*span, pair)));
    let mut scorer = feature.scorer(request, &options);
    let (mut state, mut coverage) = (scorer.start(), Coverage::default());
    let mut charges = vec![vec![0.0; feature.default_weights().len()]; path.len() + 1];
    for (index, &option) in options.iter().enumerate() {
        coverage = coverage.with(option.span).unwrap();
        state =
            scorer.extend(state, &Step::new(option, index, coverage), &mut &mut charges[index][..]);
    }
    scorer.finish(state, &mut &mut charges[path.len()][..]);
    charges
}

fn totals(
    feature: &impl SearchFeature,
    request: &Request<'_>,
    path: &[(Span, PhrasePair)],
) -> Vec<f32> {
    let charges = charges(feature, request, path);
    (0..charges[0].len()).map(|index| charges.iter().map(|step| step[index]).sum()).collect()
}

/// A phrase pair with this many target words and these links.
fn phrase(start: usize, end: usize, words: usize, links: &str) -> (Span, PhrasePair) {
    let links: Alignment = links.parse().unwrap();
    (Span::new(start, end), PhrasePair::new(&vec![WordId(0); words], [], links.iter().copied()))
}

fn assert_close(found: &[f32], expected: &[f32]) {
    let agree = found.len() == expected.len()
        && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4);
    assert!(agree, "{found:?} against {expected:?}");
}
