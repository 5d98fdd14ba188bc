//! Counting n-grams, one order at a time.
//!
//! Each position of the text knows the number of the n-gram that ends there. That number and the
//! next symbol name an n-gram of the next order, so one sort of integers counts each order.

use rayon::prelude::*;
use tolmach_core::{Monitor, Text};

use crate::Error;
use crate::ngrams::{END, MARKERS, MAX_NGRAMS, START, Symbol, symbol};

/// A distinct n-gram of the text.
#[derive(Clone, Copy)]
pub(super) struct Counted {
    /// Without its last symbol, as an index into the order below.
    pub(super) context: u32,
    /// Without its first symbol, likewise.
    pub(super) suffix: u32,
    pub(super) symbol: Symbol,
    pub(super) raw: u32,
    /// Its number of distinct left neighbours, or its raw count where the model sees none: at
    /// the top order, and at the start of a sentence.
    pub(super) adjusted: u32,
}

/// Marks a position too near the start of its sentence for an n-gram to end there.
const NO_NGRAM: u32 = u32::MAX;

/// The n-grams of each order from 1, sorted by context.
pub(super) fn count(
    text: &Text,
    order: usize,
    monitor: &Monitor,
) -> Result<Vec<Vec<Counted>>, Error> {
    let mut symbols = Vec::with_capacity(text.words().len() + 2 * text.len());
    for sentence in text.sentences().filter(|sentence| !sentence.is_empty()) {
        symbols.push(START);
        symbols.extend(sentence.iter().map(|&word| symbol(word)));
        symbols.push(END);
    }
    match symbols.len() {
        0 => return Err(Error::NoText),
        MAX_NGRAMS.. => return Err(Error::TooLarge),
        _ => {}
    }
    let mut orders = vec![count_unigrams(&symbols, text.vocabulary().len())];
    let mut ending_at = symbols.clone();
    monitor.advance(1)?;
    while orders.len() < order {
        let longer = count_longer(&symbols, &mut ending_at);
        let shorter = orders.last_mut().expect("the unigrams are there");
        longer.iter().for_each(|ngram| shorter[ngram.suffix as usize].adjusted = 0);
        longer.iter().for_each(|ngram| shorter[ngram.suffix as usize].adjusted += 1);
        orders.push(longer);
        monitor.advance(1)?;
    }
    Ok(orders)
}

fn count_unigrams(symbols: &[Symbol], words: usize) -> Vec<Counted> {
    let mut counts = vec![0; words + MARKERS as usize];
    symbols.iter().for_each(|&symbol| counts[symbol as usize] += u32::from(symbol != START));
    let unigram = |(symbol, raw)| Counted { context: 0, suffix: 0, symbol, raw, adjusted: raw };
    (0..).zip(counts).map(unigram).collect()
}

/// Counts the next order, and moves `ending_at` up to it.
fn count_longer(symbols: &[Symbol], ending_at: &mut [u32]) -> Vec<Counted> {
    let mut occurrences: Vec<(u32, Symbol, u32)> = (1..symbols.len())
        .filter(|&position| symbols[position] != START && ending_at[position - 1] != NO_NGRAM)
        .map(|position| (ending_at[position - 1], symbols[position], position as u32))
        .collect();
    let key =
        |&(context, symbol, _): &(u32, Symbol, u32)| u64::from(context) << 32 | u64::from(symbol);
    occurrences.par_sort_unstable_by_key(key);
    let runs = || occurrences.chunk_by(|a, b| key(a) == key(b));
    let counted = runs().map(|run| {
        let ((context, symbol, position), raw) = (run[0], run.len() as u32);
        Counted { context, suffix: ending_at[position as usize], symbol, raw, adjusted: raw }
    });
    let counted = counted.collect();
    ending_at.fill(NO_NGRAM);
    for (number, run) in (0..).zip(runs()) {
        run.iter().for_each(|&(_, _, position)| ending_at[position as usize] = number);
    }
    counted
}
