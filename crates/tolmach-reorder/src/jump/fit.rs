//! Finding the weights under which development links are likeliest.

use rayon::prelude::*;

use super::normalize;

const LINE_STEPS: u32 = 1000;
const EM_ITERATIONS: usize = 200;
const NEWTON_PASSES: usize = 5;

/// With nothing to fit it on, the shorter context is worth this many counts.
const USUAL_STRENGTH: f64 = 100.0;

/// The first of the `candidates` under which the `events` have the greatest log likelihood.
fn likeliest<Event: Sync>(
    candidates: Vec<f64>,
    events: &[Event],
    probability: impl Fn(f64, &Event) -> f64 + Sync,
) -> f64 {
    let score =
        |&candidate: &f64| events.iter().map(|event| probability(candidate, event).ln()).sum();
    let scores: Vec<f64> = candidates.par_iter().map(score).collect();
    candidates
        [(0..scores.len()).min_by(|&a, &b| scores[b].total_cmp(&scores[a])).unwrap_or_default()]
}

/// The first model's share, given each link's probability under two.
pub(super) fn line_search(probabilities: &[Vec<f64>]) -> f64 {
    let shares = (0..=LINE_STEPS).map(|step| f64::from(step) / f64::from(LINE_STEPS));
    likeliest(shares.collect(), probabilities, |share, both| {
        share * both[0] + (1.0 - share) * both[1]
    })
}

/// Each model's share, given each link's probability under all of them.
pub(super) fn expectation_maximization(probabilities: &[Vec<f64>], models: usize) -> Vec<f64> {
    let mut shares = vec![1.0 / models as f64; models];
    for _ in 0..EM_ITERATIONS {
        // No share may reach 0, or with few links a jump could be ruled out.
        let mut credits = vec![1e-3; models];
        for link in probabilities {
            let parts = || shares.iter().zip(link).map(|(share, probability)| share * probability);
            let total: f64 = parts().sum();
            credits.iter_mut().zip(parts()).for_each(|(credit, part)| *credit += part / total);
        }
        normalize(&mut credits);
        shares = credits;
    }
    shares
}

/// How many counts the shorter context is worth, given for each link its jump's count, its
/// context's count, and its probability under the shorter context.
pub(super) fn strength(links: &[[f64; 3]]) -> f64 {
    let strengths =
        [USUAL_STRENGTH].into_iter().chain((0..40).map(|half| (f64::from(half) / 2.0).exp2()));
    likeliest(strengths.collect(), links, |strength, [count, total, shorter]| {
        (count + strength * shorter) / (total + strength)
    })
}

/// A development link under a product: its jump, and by part and jump the log ratio to `overall`.
pub(super) struct Ratios {
    pub(super) slot: usize,
    pub(super) logarithms: Vec<Vec<f32>>,
}

/// The exponent of each part, by Newton steps in one after another. Parts that tell the same story
/// must not each count in full.
pub(super) fn exponents(links: &[Ratios], overall: &[f64], parts: usize) -> Vec<f64> {
    let mut exponents = vec![1.0 / parts as f64; parts];
    for part in (0..parts).cycle().take(NEWTON_PASSES * parts) {
        let derivatives = |Ratios { slot, logarithms }: &Ratios| {
            let power = |at: usize| {
                exponents
                    .iter()
                    .zip(logarithms)
                    .map(|(exponent, own)| exponent * f64::from(own[at]))
                    .sum::<f64>()
            };
            let mut probabilities = Vec::from_iter(
                overall.iter().enumerate().map(|(at, overall)| overall * power(at).exp()),
            );
            normalize(&mut probabilities);
            let moment = |order: i32| {
                probabilities
                    .iter()
                    .zip(&logarithms[part])
                    .map(|(p, &own)| p * f64::from(own).powi(order))
                    .sum::<f64>()
            };
            (f64::from(logarithms[part][*slot]) - moment(1), moment(2) - moment(1).powi(2))
        };
        let each: Vec<(f64, f64)> = links.par_iter().map(derivatives).collect();
        let (slope, curvature) =
            each.iter().fold((0.0, 1.0), |all, one| (all.0 + one.0, all.1 + one.1));
        exponents[part] = (exponents[part] + slope / curvature).clamp(0.0, 2.0);
    }
    exponents
}
