//! Minimum Bayes risk selection (Kumar and Byrne, 2004).

use tolmach_core::{Metric, Translation};

/// Puts first the translation that agrees best, by `metric`, with the list as a whole.
///
/// Each translation counts as a reference with weight exp(`scale` × its score), so a large `scale`
/// trusts the best alone and 0 trusts all alike. The others keep their order. Time grows with the
/// square of their number.
pub fn select_least_risky(translations: &mut [Translation], metric: &dyn Metric, scale: f32) {
    let texts: Vec<String> = translations.iter().map(|one| one.tokens.join(" ")).collect();
    let best = translations.iter().map(|one| one.score).fold(f32::NEG_INFINITY, f32::max);
    let sign = if metric.higher_is_better() { 1.0 } else { -1.0 };
    let mut gains = vec![0.0; texts.len()];
    for (reference, translation) in texts.iter().zip(translations.iter()) {
        let weight = sign * f64::from(scale * (translation.score - best)).exp();
        let scorer = metric.scorer(&[reference]);
        for (gain, text) in gains.iter_mut().zip(&texts) {
            *gain += weight * metric.score(&scorer.statistics(text));
        }
    }
    if let Some(safest) = (0..gains.len()).min_by(|&a, &b| gains[b].total_cmp(&gains[a])) {
        translations[..=safest].rotate_right(1);
    }
}
