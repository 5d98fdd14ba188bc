//! Counting n-grams, one order at a time.
//!
//! Each position of the text knows the number of the n-gram that ends there. That number and the
//! next symbol name an n-gram of the next order, so one sort of integers counts each order.

use rayon::prelude::*;
use tolmach_core::{Monitor, Text};

use crate::ngrams::{END, MARKERS, MAX_NGRAMS, START, Symbol, symbol};
use crate::{Error, NgramSettings};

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

/// The n-grams of one order.
pub(super) struct Order {
    /// Sorted by context.
    pub(super) ngrams: Vec<Counted>,
    /// How many more there are, each of count 1, that pruning is sure to drop with their context.
    pub(super) unlisted: usize,
}

/// Marks a position too near the start of its sentence for an n-gram to end there.
const NO_NGRAM: u32 = u32::MAX;
const UNLISTED: u32 = u32::MAX - 1;

/// Gives `visit` each order from 1 as soon as it is complete, so that few are held at once.
pub(super) fn for_each_order(
    text: &Text,
    settings: &NgramSettings,
    monitor: &Monitor,
    mut visit: impl FnMut(Order),
) -> Result<(), Error> {
    let symbols = symbols_of(text)?;
    let mut order =
        Order { ngrams: count_unigrams(&symbols, text.vocabulary().len()), unlisted: 0 };
    let mut ending_at = symbols.clone();
    for longer in 2..=settings.order {
        let is_pruned = settings.threshold(longer) > 0;
        let longer =
            Occurrences::find(&symbols, &ending_at, is_pruned.then_some(&order.ngrams[..]));
        longer.adjust(&mut order.ngrams, &ending_at);
        visit(order);
        order = longer.count(&mut ending_at);
        monitor.advance(1)?;
    }
    visit(order);
    Ok(monitor.advance(1)?)
}

fn symbols_of(text: &Text) -> Result<Vec<Symbol>, Error> {
    let mut symbols = Vec::with_capacity(text.words().len() + 2 * text.len());
    for sentence in text.sentences().filter(|sentence| !sentence.is_empty()) {
        symbols.push(START);
        symbols.extend(sentence.iter().map(|&word| symbol(word)));
        symbols.push(END);
    }
    match symbols.len() {
        0 => Err(Error::NoText),
        MAX_NGRAMS.. => Err(Error::TooLarge),
        _ => Ok(symbols),
    }
}

fn count_unigrams(symbols: &[Symbol], words: usize) -> Vec<Counted> {
    let mut counts = vec![0; words + MARKERS as usize];
    symbols.iter().for_each(|&symbol| counts[symbol as usize] += u32::from(symbol != START));
    let unigram = |(symbol, raw)| Counted { context: 0, suffix: 0, symbol, raw, adjusted: raw };
    (0..).zip(counts).map(unigram).collect()
}

/// A context, the symbol after it, and that symbol's position.
type Occurrence = (u32, Symbol, u32);

fn key(&(context, symbol, _): &Occurrence) -> u64 {
    u64::from(context) << 32 | u64::from(symbol)
}

/// Where the n-grams of the next order end.
struct Occurrences {
    /// Those of one n-gram together.
    listed: Vec<Occurrence>,
    unlisted: Vec<u32>,
}

impl Occurrences {
    /// If it is given the `contexts`, what follows those that occur once goes unlisted.
    fn find(symbols: &[Symbol], ending_at: &[u32], contexts: Option<&[Counted]>) -> Self {
        let (mut listed, mut unlisted) = (Vec::with_capacity(symbols.len()), Vec::new());
        let is_unlisted = |context: u32| {
            contexts.is_some_and(|all| all.get(context as usize).is_none_or(|one| one.raw == 1))
        };
        for ((position, &symbol), &context) in (1..).zip(&symbols[1..]).zip(ending_at) {
            if symbol == START || context == NO_NGRAM {
                continue;
            }
            if is_unlisted(context) {
                unlisted.push(position);
            } else {
                listed.push((context, symbol, position));
            }
        }
        listed.par_sort_unstable_by_key(key);
        Self { listed, unlisted }
    }

    fn runs(&self) -> impl Iterator<Item = &[Occurrence]> {
        self.listed.chunk_by(|a, b| key(a) == key(b))
    }

    /// Counts the distinct left neighbours of the n-grams of the order below.
    fn adjust(&self, shorter: &mut [Counted], ending_at: &[u32]) {
        let mut neighbours = vec![0; shorter.len()];
        for position in self.runs().map(|run| run[0].2).chain(self.unlisted.iter().copied()) {
            if let Some(count) = neighbours.get_mut(ending_at[position as usize] as usize) {
                *count += 1;
            }
        }
        let seen = shorter.iter_mut().zip(neighbours).filter(|&(_, count)| count > 0);
        seen.for_each(|(ngram, count)| ngram.adjusted = count);
    }

    /// Also moves `ending_at` up to this order.
    fn count(self, ending_at: &mut [u32]) -> Order {
        let ngrams = Vec::from_iter(self.runs().map(|run| {
            let ((context, symbol, position), raw) = (run[0], run.len() as u32);
            Counted { context, suffix: ending_at[position as usize], symbol, raw, adjusted: raw }
        }));
        ending_at.fill(NO_NGRAM);
        for (number, run) in (0..).zip(self.runs()) {
            run.iter().for_each(|&(_, _, position)| ending_at[position as usize] = number);
        }
        self.unlisted.iter().for_each(|&position| ending_at[position as usize] = UNLISTED);
        Order { ngrams, unlisted: self.unlisted.len() }
    }
}
