//! Interpolated modified Kneser-Ney estimation (Chen and Goodman, 1998).
//!
//! p(w | context) = (count - discount) / total + backoff(context) p(w | shorter context), where
//! the back-off is whatever discounting and pruning took away.

mod adjust;
mod discounts;

use tolmach_core::Monitor;

use crate::counts::{Counted, NgramCounts};
use crate::ngrams::{MARKERS, Ngram, Ngrams, START};
use crate::{Error, NgramSettings};
use adjust::Adjusted;
use discounts::Discounts;

pub(crate) fn estimate(
    NgramCounts { mut orders }: NgramCounts,
    words: usize,
    settings: &NgramSettings,
    monitor: &Monitor,
) -> Result<Ngrams, Error> {
    let unfit =
        || Error::Settings("the n-gram counts are of another vocabulary or order".to_owned());
    let symbols = words + MARKERS as usize;
    let (unigrams, longer) =
        orders.get_mut(..settings.order).and_then(<[_]>::split_first_mut).ok_or_else(unfit)?;
    if unigrams.ngrams.is_empty() {
        return Err(Error::NoText);
    }
    let mut next =
        Some(Adjusted::unigrams(unigrams, longer.first_mut(), symbols).ok_or_else(unfit)?);
    let mut longer = longer.iter_mut().map(std::mem::take);
    // Below the unigrams lies the uniform distribution, over every symbol but the start.
    let mut lower = Estimated {
        probabilities: vec![1.0 / (symbols - 1) as f64],
        kept_as: vec![0],
        raw: vec![0],
    };
    let (mut ngrams, mut fallen_back) = (Ngrams::new(), Vec::new());
    while let Some(mut counted) = next {
        monitor.check()?;
        next = longer.next().map(|order| counted.extend(order).ok_or_else(unfit)).transpose()?;
        let order = ngrams.len() + 1;
        let discounts = Discounts::estimate(&counted).unwrap_or_else(|| {
            fallen_back.push(order.to_string());
            Discounts::FALLBACK
        });
        let threshold = (order > 1).then(|| settings.threshold(order));
        lower = add_order(&mut ngrams, &counted, discounts, threshold, &lower);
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
    ngrams: &mut Ngrams,
    counted: &Adjusted,
    discounts: Discounts,
    threshold: Option<u32>,
    lower: &Estimated,
) -> Estimated {
    let is_kept = |ngram: &Counted| Some(ngram.raw) > threshold;
    let (mut kept, mut estimated) =
        (Vec::with_capacity(counted.ngrams.len()), Estimated::default());
    for followers in counted.ngrams.chunk_by(|a, b| a.context == b.context) {
        let own = estimated.raw.len()..estimated.raw.len() + followers.len();
        let (counts, suffixes) = (&counted.counts[own.clone()], &counted.suffixes[own]);
        let listed: u64 = followers.iter().map(|ngram| u64::from(ngram.raw)).sum();
        let unlisted = u64::from(lower.raw[followers[0].context as usize]).saturating_sub(listed);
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
            estimated.raw.push(ngram.raw);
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
    raw: Vec<u32>,
}
