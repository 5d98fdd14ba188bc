//! Interpolated modified Kneser-Ney estimation (Chen and Goodman, 1998).
//!
//! p(w | context) = (count - discount) / total + backoff(context) p(w | shorter context), where
//! the back-off is whatever discounting and pruning took away.

mod counts;
mod discounts;

use tolmach_core::{Monitor, Text};

use crate::ngrams::{MARKERS, Ngram, Ngrams, START};
use crate::{Error, NgramSettings};
use counts::Counted;
use discounts::Discounts;

pub(crate) fn estimate(
    text: &Text,
    settings: &NgramSettings,
    monitor: &Monitor,
) -> Result<Ngrams, Error> {
    // Below the unigrams lies the uniform distribution, over every symbol but the start.
    let uniform = 1.0 / (text.vocabulary().len() + MARKERS as usize - 1) as f64;
    let mut lower = Estimated { probabilities: vec![uniform], kept_as: vec![0] };
    let (mut ngrams, mut fallen_back) = (Ngrams::new(), Vec::new());
    counts::for_each_order(text, settings, monitor, |counted| {
        let order = ngrams.len() + 1;
        let discounts = Discounts::estimate(&counted).unwrap_or_else(|| {
            fallen_back.push(order.to_string());
            Discounts::FALLBACK
        });
        let threshold = (order > 1).then(|| settings.threshold(order));
        lower = add_order(&mut ngrams, &counted.ngrams, discounts, threshold, &lower);
    })?;
    if !fallen_back.is_empty() {
        monitor.warn(&format!(
            "the text is too small or too regular to estimate Kneser-Ney discounts of order {}; \
             using 0.5, 1 and 1.5",
            fallen_back.join(", ")
        ));
    }
    // The start is given, never predicted.
    ngrams[0][START as usize].log_probability = 0.0;
    Ok(ngrams)
}

/// Adds the n-grams whose counts pass any `threshold`, and gives their contexts their back-offs.
fn add_order(
    ngrams: &mut Ngrams,
    counted: &[Counted],
    discounts: Discounts,
    threshold: Option<u32>,
    lower: &Estimated,
) -> Estimated {
    let is_kept = |ngram: &Counted| Some(ngram.raw) > threshold;
    let (mut kept, mut estimated) = (Vec::with_capacity(counted.len()), Estimated::default());
    for followers in counted.chunk_by(|a, b| a.context == b.context) {
        let total: f64 = followers.iter().map(|ngram| f64::from(ngram.adjusted)).sum();
        let own_share = |ngram: &Counted| {
            if is_kept(ngram) { discounts.apply(ngram.adjusted) / total } else { 0.0 }
        };
        let backoff = 1.0 - followers.iter().map(own_share).sum::<f64>();
        let context = lower.kept_as[followers[0].context as usize];
        if let Some(contexts) = ngrams.last_mut().filter(|_| followers.iter().any(is_kept)) {
            contexts[context as usize].backoff = backoff.log10() as f32;
        }
        for ngram in followers {
            let probability =
                own_share(ngram) + backoff * lower.probabilities[ngram.suffix as usize];
            estimated.probabilities.push(probability);
            estimated.kept_as.push(kept.len() as u32);
            if is_kept(ngram) {
                let log_probability = probability.log10().min(0.0) as f32;
                kept.push(Ngram { context, symbol: ngram.symbol, log_probability, backoff: 0.0 });
            }
        }
    }
    ngrams.push(kept);
    estimated
}

/// One order's results by counted n-gram. A kept n-gram's context and suffix are always kept,
/// since they occur at least as often and thresholds never fall.
#[derive(Default)]
struct Estimated {
    probabilities: Vec<f64>,
    kept_as: Vec<u32>,
}
