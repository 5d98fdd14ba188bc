//! Interpolated modified Kneser-Ney estimation (Chen and Goodman, 1998).
//!
//! p(w | context) = (count - discount) / total + backoff(context) p(w | shorter context), where
//! the back-off is whatever discounting and pruning took away.

mod adjust;
mod discounts;

use bytemuck::Zeroable;
use tolmach_core::Monitor;
use tolmach_io::{Array, Scratch, Spill};

use crate::counts::{CountTable, Counted, unfit};
use crate::ngrams::{Ngram, START};
use crate::{Error, NgramSettings};
use adjust::Adjusted;
use discounts::Discounts;

/// The [n-grams](crate::ngrams::Ngrams) of each order.
pub(crate) fn estimate(
    counts: CountTable,
    settings: &NgramSettings,
    spill: &Spill,
    monitor: &Monitor,
) -> Result<Vec<Scratch<Ngram>>, Error> {
    let mut orders = counts.finish()?.into_iter();
    let unigrams = Adjusted::unigrams(orders.next().ok_or_else(unfit)?, spill)?;
    // Below the unigrams lies the uniform distribution, over every symbol but the start.
    let mut lower = Estimated {
        counted: vec![Counted::zeroed()].into(),
        probabilities: vec![1.0 / (unigrams.ngrams.len() - 1) as f64].into(),
        kept_as: vec![0].into(),
    };
    let (mut ngrams, mut fallen_back, mut next) = (Vec::new(), Vec::new(), Some(unigrams));
    while let Some(mut counted) = next {
        monitor.check()?;
        next = orders.next().map(|order| counted.extend(order, spill)).transpose()?;
        let order = ngrams.len() + 1;
        let discounts = Discounts::estimate(&counted).unwrap_or_else(|| {
            fallen_back.push(order.to_string());
            Discounts::FALLBACK
        });
        let threshold = (order > 1).then(|| settings.threshold(order));
        lower = add_order(&mut ngrams, &counted, discounts, threshold, &lower, spill)?;
    }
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
    ngrams: &mut Vec<Scratch<Ngram>>,
    counted: &Adjusted,
    discounts: Discounts,
    threshold: Option<u32>,
    lower: &Estimated,
    spill: &Spill,
) -> Result<Estimated, Error> {
    let is_kept = |ngram: &Counted| Some(ngram.raw) > threshold;
    let size = counted.ngrams.len();
    let mut kept = Scratch::with_capacity(size, spill)?;
    let mut estimated = Estimated {
        counted: counted.ngrams.clone(),
        probabilities: Scratch::with_capacity(size, spill)?,
        kept_as: Scratch::with_capacity(size, spill)?,
    };
    for followers in counted.ngrams.chunk_by(|a, b| a.context == b.context) {
        let own = estimated.kept_as.len()..estimated.kept_as.len() + followers.len();
        let (counts, suffixes) = (&counted.counts[own.clone()], &counted.suffixes[own]);
        let listed: u64 = followers.iter().map(|ngram| u64::from(ngram.raw)).sum();
        let unlisted =
            u64::from(lower.counted[followers[0].context as usize].raw).saturating_sub(listed);
        let total = (counts.iter().copied().map(u64::from).sum::<u64>() + unlisted) as f64;
        let shares = followers.iter().zip(counts).map(|(ngram, &count)| {
            if is_kept(ngram) { discounts.apply(count) / total } else { 0.0 }
        });
        let backoff = 1.0 - shares.clone().sum::<f64>();
        let context = lower.kept_as[followers[0].context as usize];
        if let Some(contexts) = ngrams.last_mut().filter(|_| followers.iter().any(is_kept)) {
            contexts[context as usize].backoff = backoff.log10() as f32;
        }
        for ((ngram, share), &suffix) in followers.iter().zip(shares).zip(suffixes) {
            let probability = share + backoff * lower.probabilities[suffix as usize];
            estimated.probabilities.push(probability);
            estimated.kept_as.push(kept.len() as u32);
            if is_kept(ngram) {
                let log_probability = probability.log10().min(0.0) as f32;
                kept.push(Ngram { context, symbol: ngram.symbol, log_probability, backoff: 0.0 });
            }
        }
    }
    ngrams.push(kept);
    Ok(estimated)
}

/// One order's results by counted n-gram. A kept n-gram's context and suffix are always kept,
/// since they occur at least as often and thresholds never fall.
struct Estimated {
    counted: Array<Counted>,
    probabilities: Scratch<f64>,
    kept_as: Scratch<u32>,
}
