//! K-best MIRA (Cherry and Foster, 2012).
//!
//! Each sentence in turn has a hope, which is good and scores well, and a fear, which is bad and
//! scores well. The weights take the least step that puts the hope ahead by its gain in quality.
//! A candidate's gain is what it does for the whole set, the other sentences staying as they were
//! last picked; so any metric serves, whether or not it suits single sentences.

use rand::seq::SliceRandom;
use rayon::prelude::*;
use tolmach_core::{Cancelled, Monitor, Statistics};

use crate::Random;
use crate::pool::{Candidates, Pool, first_greatest};

const EPOCHS: usize = 20;

/// How far a sentence can move the weights, as a share of the difference in features.
const LARGEST_STEP: f32 = 0.0004;

/// A set with fewer sentences than this takes larger steps, so as to get as far in an epoch.
const FEW: f32 = 500.0;

/// The margin in score that is asked for, when a sentence's whole share of the quality is at stake.
const MARGIN: f64 = 0.25;

/// The gains of this many sentences are worked out together, in parallel.
const BATCH: usize = 32;

/// The average of the weights, after whichever epoch it picks best.
pub(crate) fn optimize(
    pool: &Pool<'_>,
    weights: &[f32],
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Vec<f32>, Cancelled> {
    let mut weights = pool.rescaled(weights);
    let mut picks = pool.picks(&weights);
    let mut total: Statistics = picks.iter().copied().sum();
    let scale = MARGIN * pool.sentences.len() as f64 / pool.quality(&total).abs().max(1e-9);
    let largest_step = LARGEST_STEP * (FEW / pool.sentences.len() as f32).max(1.0);
    let mut order = Vec::from_iter(0..pool.sentences.len());
    let (mut sums, mut best) = (vec![0.0; weights.len()], (f64::NEG_INFINITY, weights.clone()));
    for epoch in 1..=EPOCHS {
        order.shuffle(random);
        for batch in order.chunks(BATCH) {
            monitor.check()?;
            let gains =
                |&index: &usize| gains(pool, &pool.sentences[index], picks[index], &total, scale);
            for (&index, gains) in batch.iter().zip(batch.par_iter().map(gains).collect::<Vec<_>>())
            {
                let sentence = &pool.sentences[index];
                let pick =
                    &sentence.statistics[update(sentence, &gains, &mut weights, largest_step)];
                total -= std::mem::replace(&mut picks[index], pick);
                total += pick;
                sums.iter_mut().zip(&weights).for_each(|(sum, &weight)| *sum += f64::from(weight));
            }
        }
        let steps = (epoch * order.len()) as f64;
        let average = pool.rescaled(&Vec::from_iter(sums.iter().map(|&sum| (sum / steps) as f32)));
        let quality = pool.quality_of(&average);
        if quality >= best.0 {
            best = (quality, average);
        }
    }
    Ok(best.1)
}

/// How much each candidate would raise the quality of `total`, in place of `picked`.
fn gains(
    pool: &Pool<'_>,
    sentence: &Candidates,
    picked: &Statistics,
    total: &Statistics,
    scale: f64,
) -> Vec<f32> {
    let (quality, mut trial) = (pool.quality(total), total.clone());
    trial -= picked;
    let gain = |statistics: &Statistics| {
        trial += statistics;
        let gain = scale * (pool.quality(&trial) - quality);
        trial -= statistics;
        gain as f32
    };
    sentence.statistics.iter().map(gain).collect()
}

/// Takes one step, and gives the candidate that the weights picked before it.
fn update(sentence: &Candidates, gains: &[f32], weights: &mut [f32], largest_step: f32) -> usize {
    let scores = sentence.scores(weights);
    let best_with = |sign: f32| {
        first_greatest(scores.iter().zip(gains).map(|(score, gain)| score + sign * gain))
    };
    let (hope, fear) = (best_with(1.0), best_with(-1.0));
    let shortfall = (gains[hope] - gains[fear]) - (scores[hope] - scores[fear]);
    let difference =
        Vec::from_iter(sentence.features(hope).zip(sentence.features(fear)).map(|(a, b)| a - b));
    let length: f32 = difference.iter().map(|value| value * value).sum();
    if shortfall > 0.0 && length > 0.0 {
        let step = (shortfall / length).min(largest_step);
        weights.iter_mut().zip(difference).for_each(|(weight, value)| *weight += step * value);
    }
    best_with(0.0)
}
