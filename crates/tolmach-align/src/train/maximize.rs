//! The M-step for the lexicon: relative frequencies, with prior counts and smoothing.

use rayon::prelude::*;
use tolmach_core::WordId;

use super::prior::Prior;
use crate::fixed;
use crate::lexicon::{Lexicon, Pairs, WordProbabilities};

/// No word pair is impossible, and no product of a few is denormal.
const MIN_PROBABILITY: f32 = 1e-9;

/// Expected counts of what the lexicon models.
pub(super) struct LexicalCounts {
    /// By pair: one array for both directions, or one for each.
    pub(super) pairs: Vec<Vec<u64>>,
    /// By side and stem, how often NULL generated it.
    pub(super) from_null: [Vec<u64>; 2],
}

pub(super) fn maximize(
    pairs: Pairs,
    mut counts: LexicalCounts,
    prior: &Prior,
    is_trained: [bool; 2],
    smoothing: f32,
    sparsity: f32,
) -> Lexicon {
    for &(source, target, count) in &prior.0 {
        let pair = pairs.blank(source) + usize::from(pairs.cell(source, target));
        counts.pairs.iter_mut().for_each(|counts| counts[pair] += fixed::from(count));
    }
    let by_direction = [&counts.pairs[0][..], &counts.pairs[counts.pairs.len() - 1][..]];
    let sizes = counts.from_null.each_ref().map(Vec::len);
    let totals = totals(&pairs, by_direction, sizes[1]);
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
            let [forward, reverse] = by_direction.map(|counts| weakened(fixed::to(counts[pair])));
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
fn totals(pairs: &Pairs, [forward, reverse]: [&[u64]; 2], target_count: usize) -> [Vec<u64>; 2] {
    let by_source =
        || pairs.sources().map(|source| forward[pairs.row(source)].iter().sum()).collect();
    let by_target = || {
        let mut totals = vec![0; target_count];
        let add_row = |source: WordId| {
            pairs
                .targets(source)
                .iter()
                .zip(&reverse[pairs.row(source)])
                .for_each(|(target, count)| totals[target.index()] += count);
        };
        pairs.sources().for_each(add_row);
        totals
    };
    rayon::join(by_source, by_target).into()
}
