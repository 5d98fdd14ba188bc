//! Interpolated modified Kneser-Ney estimation (Chen and Goodman, 1998).
//!
//! p(w | context) = (count - discount) / total + backoff(context) p(w | shorter context), where
//! the back-off is whatever discounting and pruning took away.

mod counts;
mod discounts;

use tolmach_core::{Monitor, Text};

use crate::ngrams::{Ngram, Ngrams, START};
use crate::{Error, NgramSettings};
use counts::Counted;
use discounts::Discounts;

pub(crate) fn estimate(
    text: &Text,
    settings: &NgramSettings,
    monitor: &Monitor,
) -> Result<Ngrams, Error> {
    let counts = counts::count(text, settings.order, monitor)?;
    let discounts = Discounts::for_each_order(&counts, monitor);

    // Below the unigrams lies the uniform distribution, over every symbol but the start.
    let mut lower =
        Estimated { probabilities: vec![1.0 / (counts[0].len() - 1) as f64], kept_as: vec![0] };
    let mut ngrams = Ngrams::new();
    for (index, (counted, discounts)) in counts.into_iter().zip(discounts).enumerate() {
        let threshold = settings.threshold(index + 1);
        let is_kept = |ngram: &Counted| index == 0 || ngram.raw > threshold;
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
                    kept.push(Ngram {
                        context,
                        symbol: ngram.symbol,
                        log_probability,
                        backoff: 0.0,
                    });
                }
            }
        }
        ngrams.push(kept);
        lower = estimated;
        monitor.check()?;
    }
    // The start is given, never predicted.
    ngrams[0][START as usize].log_probability = 0.0;
    Ok(ngrams)
}

/// One order's results by counted n-gram. A kept n-gram's context and suffix are always kept,
/// since they occur at least as often and thresholds never fall.
#[derive(Default)]
struct Estimated {
    probabilities: Vec<f64>,
    kept_as: Vec<u32>,
}
