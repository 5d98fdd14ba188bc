//! Distortion by distance, and its future cost.

use proptest::{collection::vec, prelude::*};
use tolmach_core::*;
use tolmach_reorder::*;

use crate::{assert_close, charges, phrase, seeded, totals};

type Path = Vec<(Span, PhrasePair)>;

fn words(order: &[usize]) -> Path {
    order.iter().map(|&at| phrase(at, at + 1, 1, "")).collect()
}

fn costs(feature: &impl SearchFeature, length: usize, path: &Path) -> Vec<f32> {
    charges(feature, &Request::new(&vec!["w"; length]), path).iter().map(|step| -step[0]).collect()
}

/// The least linear distortion of any order of the `open` words.
fn cheapest(last_end: usize, open: &[usize], end: Option<usize>) -> usize {
    let first = |&at: &usize| {
        let rest = Vec::from_iter(open.iter().copied().filter(|&other| other != at));
        last_end.abs_diff(at) + cheapest(at + 1, &rest, end)
    };
    open.iter().map(first).min().unwrap_or(end.map_or(0, |end| end.abs_diff(last_end)))
}

fn paths() -> impl Strategy<Value = Path> {
    let cut = |lengths: Vec<usize>| {
        let ends = lengths
            .iter()
            .scan(0, |end, length| Some((std::mem::replace(end, *end + length), *end)));
        Vec::from_iter(
            ends.take_while(|&(_, end)| end <= 8).map(|(start, end)| phrase(start, end, 1, "")),
        )
    };
    vec(prop_oneof![Just(1), 1..4usize], 0..8).prop_map(cut).prop_shuffle()
}

#[test]
fn figure_2_of_the_paper() {
    let path = words(&[1, 2, 3, 0, 4]);
    assert_eq!(costs(&LinearDistortion, 5, &path), [1.0, 0.0, 0.0, 4.0, 3.0, 0.0]);
    // The estimates are 3, 5, 7, 0 and 0.
    let charged = [4.0, 2.0, 2.0, -3.0, 3.0];
    assert_eq!(
        costs(&FutureDistortion::with_end_jump(true), 5, &path),
        [&charged[..], &[0.0]].concat()
    );
    assert_eq!(
        costs(&FutureDistortion::default(), 7, &words(&[1, 2, 3, 0, 4, 5, 6]))[..5],
        charged
    );
}

#[test]
fn near_the_end_of_a_sentence_the_estimate_is_less_than_the_papers() {
    // After 1, 2 and 3 of five words, taking 4 and then 0 costs only 5, where the paper expects 7.
    assert_eq!(cheapest(4, &[0, 4], None), 5);
    assert_eq!(
        costs(&FutureDistortion::default(), 5, &words(&[1, 2, 3, 0, 4]))[..5],
        [4.0, 2.0, 0.0, -1.0, 3.0]
    );
}

#[test]
fn a_polynomial_raises_each_jump_to_its_degree() {
    let cost =
        |degree| costs(&PolynomialDistortion::new(degree).unwrap(), 5, &words(&[1, 2, 3, 0, 4]));
    assert_close(&cost(2.0), &[1.0, 0.0, 0.0, 16.0, 9.0, 0.0]);
    assert_close(&cost(1.5), &[1.0, 0.0, 0.0, 8.0, 27f32.sqrt(), 0.0]);
    assert!(
        [0.0, 5.0, f32::NAN].into_iter().all(|degree| PolynomialDistortion::new(degree).is_none())
    );
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn the_future_cost_never_overestimates(path in paths(), has_end_jump in any::<bool>()) {
        let length = path.iter().map(|(span, _)| span.len()).sum();
        let (feature, tokens) = (FutureDistortion::with_end_jump(has_end_jump), vec!["w"; length]);
        let (request, mut coverage) = (Request::new(&tokens), Coverage::default());
        let (charged, jumps) =
            (costs(&feature, length, &path), costs(&LinearDistortion, length, &path));
        let mut in_advance = 0.0;
        for (step, &(span, _)) in path.iter().enumerate() {
            coverage = coverage.with(span).unwrap();
            let open = Vec::from_iter((0..length).filter(|&at| !coverage.contains(at)));
            let least = cheapest(span.end(), &open, has_end_jump.then_some(length)) as f32;
            let mut foreseen = [0.0];
            feature.scorer(&request, &[]).foresee(span, coverage, &mut &mut foreseen[..]);
            in_advance += charged[step] - jumps[step];
            prop_assert!(0.0 <= in_advance && in_advance <= -foreseen[0] && -foreseen[0] <= least);
        }
    }

    #[test]
    fn the_future_cost_leaves_a_finished_translation_unchanged(path in paths()) {
        let tokens = vec!["w"; path.iter().map(|(span, _)| span.len()).sum()];
        let (request, last_end) =
            (Request::new(&tokens), path.last().map_or(0, |(span, _)| span.end()));
        let linear = totals(&LinearDistortion, &request, &path)[0];
        prop_assert_eq!(totals(&FutureDistortion::default(), &request, &path), [linear]);
        let to_end = (tokens.len() - last_end) as f32;
        prop_assert_eq!(
            totals(&FutureDistortion::with_end_jump(true), &request, &path),
            [linear - to_end]
        );
    }
}
