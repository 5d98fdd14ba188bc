//! Counting n-grams, one order at a time.
//!
//! Each position of the text knows the number of the n-gram that ends there. That number and the
//! next symbol name an n-gram of the next order, so one sort of integers counts each order.

use rayon::prelude::*;
use tolmach_core::{Monitor, Text, Vocabulary};

use super::{Counted, NgramCounts, Order};
use crate::ngrams::{END, MARKERS, MAX_NGRAMS, START, Symbol, symbol};
use crate::{Error, NgramSettings};

/// Marks a position too near the start of its sentence for an n-gram to end there.
const NO_NGRAM: u32 = u32::MAX;
/// Marks a position where an n-gram ends that is seen once and is not listed.
const UNLISTED: u32 = u32::MAX - 1;

impl NgramCounts {
    /// Counts the n-grams of `text` up to this order. All the parts of a text must be counted with the
    /// vocabulary of the whole. Empty sentences are skipped.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the text outgrows 32-bit positions; [`Error::Cancelled`] if the monitor
    /// cancels.
    pub fn of(
        text: &Text,
        vocabulary: &Vocabulary,
        order: usize,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        Self::unlisting_from(usize::MAX, text, vocabulary, order, monitor)
    }

    /// The counts that `settings` need of a whole text.
    pub(crate) fn for_settings(
        text: &Text,
        settings: &NgramSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        settings.check()?;
        monitor.stage("Training the language model", settings.order * text.len())?;
        let from = settings.first_pruned_order();
        Self::unlisting_from(from, text, text.vocabulary(), settings.order, monitor)
    }

    /// The singletons of order `from` and above are not listed, so `text` must be the whole if there are any.
    fn unlisting_from(
        from: usize,
        text: &Text,
        vocabulary: &Vocabulary,
        order: usize,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let symbols = symbols_of(text, vocabulary)?;
        let (unigrams, mut ending_at) = count_unigrams(&symbols, vocabulary.len());
        let mut orders = vec![unigrams];
        while orders.len() < order {
            monitor.advance(text.len())?;
            let contexts = (orders.len() + 1 >= from).then(|| &orders[orders.len() - 1].ngrams[..]);
            orders.push(count_longer(&symbols, &mut ending_at, contexts));
        }
        monitor.advance(text.len())?;
        Ok(Self { orders })
    }
}

fn symbols_of(text: &Text, vocabulary: &Vocabulary) -> Result<Vec<Symbol>, Error> {
    let ids = vocabulary.ids_of(text.vocabulary());
    let mut symbols = Vec::with_capacity(text.words().len() + 2 * text.len());
    for sentence in text.sentences().filter(|sentence| !sentence.is_empty()) {
        symbols.push(START);
        symbols.extend(sentence.iter().map(|word| symbol(ids[word.index()])));
        symbols.push(END);
    }
    if symbols.len() < MAX_NGRAMS { Ok(symbols) } else { Err(Error::TooLarge) }
}

/// Also gives the number of the unigram at each position.
fn count_unigrams(symbols: &[Symbol], words: usize) -> (Order, Vec<u32>) {
    let (mut by_symbol, mut order) = (vec![0; words + MARKERS as usize], Order::default());
    symbols.iter().for_each(|&symbol| by_symbol[symbol as usize] += 1);
    for (symbol, slot) in (0..).zip(&mut by_symbol).filter(|(_, count)| **count > 0) {
        let raw = std::mem::replace(slot, order.ngrams.len() as u32);
        order.ngrams.push(Counted { context: 0, symbol, raw });
    }
    (order, symbols.iter().map(|&symbol| by_symbol[symbol as usize]).collect())
}

/// A context, the symbol after it, and that symbol's position.
type Occurrence = (u32, Symbol, u32);

fn key(&(context, symbol, _): &Occurrence) -> u64 {
    u64::from(context) << 32 | u64::from(symbol)
}

/// Counts the next order, and moves `ending_at` up to it. If it is given the `contexts`, singletons go
/// unlisted.
fn count_longer(symbols: &[Symbol], ending_at: &mut [u32], contexts: Option<&[Counted]>) -> Order {
    let (mut occurrences, mut order) = (Vec::with_capacity(symbols.len()), Order::default());
    let is_single = |context: u32| {
        contexts.is_some_and(|all| all.get(context as usize).is_none_or(|one| one.raw == 1))
    };
    let mut context = NO_NGRAM;
    for ((position, &symbol), ending) in (0..).zip(symbols).zip(&mut *ending_at) {
        let context = std::mem::replace(&mut context, *ending);
        *ending = if symbol == START || context == NO_NGRAM { NO_NGRAM } else { UNLISTED };
        if *ending == UNLISTED && is_single(context) {
            order.unlisted += 1;
        } else if *ending == UNLISTED {
            occurrences.push((context, symbol, position));
        }
    }
    occurrences.par_sort_unstable_by_key(key);
    for run in occurrences.chunk_by(|a, b| key(a) == key(b)) {
        if run.len() == 1 && contexts.is_some() {
            order.unlisted += 1;
            continue;
        }
        let number = order.ngrams.len() as u32;
        run.iter().for_each(|&(_, _, position)| ending_at[position as usize] = number);
        order.ngrams.push(Counted { context: run[0].0, symbol: run[0].1, raw: run.len() as u32 });
    }
    order
}
