//! The M-step for the lexicon: relative frequencies, with prior counts and smoothing.

use rayon::prelude::*;

use super::counts::LexicalCounts;
use super::prior::Prior;
use crate::fixed;
use crate::lexicon::{Lexicon, Pairs, WordProbabilities};

/// No word pair is impossible, and no product of a few is denormal.
const MIN_PROBABILITY: f32 = 1e-9;

pub(super) fn maximize(
    pairs: Pairs,
    mut counts: LexicalCounts,
    prior: &Prior,
    is_trained: [bool; 2],
    smoothing: f32,
    sparsity: f32,
) -> Lexicon {
    for &(source, target, count) in &prior.0 {
        let pair = pairs.number(source, target);
        counts.pairs[pair * counts.per_pair..][..counts.per_pair]
            .iter_mut()
            .for_each(|sum| *sum += fixed::from(count));
    }
    let sizes = counts.from_null.each_ref().map(Vec::len);
    let totals = totals(&pairs, &counts);
    // One over each given word's smoothed total.
    let scales = [0, 1].map(|side| {
        let added = (smoothing * sizes[1 - side] as f32).max(1e-6);
        let scale =
            |&total: &u64| if is_trained[side] { 1.0 / (fixed::to(total) + added) } else { 0.0 };
        totals[side].iter().map(scale).collect::<Vec<f32>>()
    });

    let mut probabilities = vec![[0.0; 2]; pairs.len()];
    let weakened = |count: f32| count * count / (count + sparsity).max(f32::MIN_POSITIVE);
    let mut rest = &mut probabilities[..];
    let rows: Vec<_> = pairs
        .sources()
        .filter_map(|source| Some((source, rest.split_off_mut(..=pairs.row(source).len())?)))
        .collect();
    rows.into_par_iter().for_each(|(source, row)| {
        for ((probabilities, pair), target) in
            row[1..].iter_mut().zip(pairs.row(source)).zip(pairs.targets(source))
        {
            let [forward, reverse] = counts.of(pair).map(|count| weakened(fixed::to(count)));
            *probabilities =
                [forward * scales[0][source.index()], reverse * scales[1][target.index()]];
        }
    });
    let words = [0, 1].map(|side| {
        let null_total = fixed::to(counts.from_null[side].iter().sum())
            + (smoothing * sizes[side] as f32).max(1e-6);
        let word = |(scale, &from_null): (&f32, &u64)| WordProbabilities {
            floor: (smoothing * scale).max(MIN_PROBABILITY),
            from_null: ((fixed::to(from_null) + smoothing) / null_total).max(MIN_PROBABILITY),
        };
        scales[side].iter().zip(&counts.from_null[side]).map(word).collect()
    });
    Lexicon { pairs, probabilities: probabilities.into(), words }
}

/// By side, the count of each stem as the given word. What fell on blanks is left out.
fn totals(pairs: &Pairs, counts: &LexicalCounts) -> [Vec<u64>; 2] {
    let mut totals = counts.from_null.each_ref().map(|words| vec![0; words.len()]);
    for source in pairs.sources() {
        let mut source_total = 0;
        for (pair, target) in pairs.row(source).zip(pairs.targets(source)) {
            let [forward, reverse] = counts.of(pair);
            source_total += forward;
            totals[1][target.index()] += reverse;
        }
        totals[0][source.index()] = source_total;
    }
    totals
}
