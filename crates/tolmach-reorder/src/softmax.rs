//! From a log-linear model's scores to its probabilities.

pub(crate) fn to_log_probabilities(scores: &mut [f32]) {
    let greatest = scores.iter().copied().fold(f32::MIN, f32::max);
    let total = scores.iter().map(|score| (score - greatest).exp()).sum::<f32>().ln();
    scores.iter_mut().for_each(|score| *score = *score - greatest - total);
}
