//! Collecting a file's n-grams, in any order, into a list.
//!
//! They are sorted a word at a time, which numbers the contexts of each order in turn. Looking each
//! context up in a hash table instead would miss the cache for every word of every n-gram.

use rayon::prelude::*;
use tolmach_core::Monitor;

use crate::Error;
use crate::ngrams::{LOG_IMPOSSIBLE, MARKERS, MAX_NGRAMS, Ngram, Ngrams, Symbol, UNKNOWN};

pub(crate) struct ListBuilder {
    /// For each order, its n-grams' symbols one after another.
    symbols: Vec<Vec<Symbol>>,
    entries: Vec<Entry>,
    has_unknown: bool,
}

/// An n-gram of the file.
#[derive(Clone, Copy)]
struct Entry {
    /// Its own scores, with the context and the symbol at the position that sorting has reached.
    ngram: Ngram,
    order: u32,
    /// Its place among those of its order.
    row: u32,
}

impl ListBuilder {
    pub(crate) fn new(order: usize) -> Self {
        let mut list =
            Self { symbols: vec![Vec::new(); order], entries: Vec::new(), has_unknown: false };
        (0..MARKERS).for_each(|marker| list.push(&[marker], f32::NAN, 0.0));
        list
    }

    /// Every symbol up to the highest must be added as a unigram.
    pub(crate) fn add(&mut self, symbols: &[Symbol], log_probability: f32, backoff: f32) {
        self.has_unknown |= symbols == [UNKNOWN];
        // Past this the model is refused as too large, and its rows could not be numbered.
        if self.entries.len() < MAX_NGRAMS {
            self.push(symbols, log_probability.max(LOG_IMPOSSIBLE), backoff.max(LOG_IMPOSSIBLE));
        }
    }

    fn push(&mut self, symbols: &[Symbol], log_probability: f32, backoff: f32) {
        let (order, rows) = (symbols.len(), &mut self.symbols[symbols.len() - 1]);
        let ngram = Ngram { context: 0, symbol: symbols[0], log_probability, backoff };
        self.entries.push(Entry { ngram, order: order as u32, row: (rows.len() / order) as u32 });
        rows.extend_from_slice(symbols);
    }

    pub(crate) fn has_unknown(&self) -> bool {
        self.has_unknown
    }

    pub(crate) fn finish(self, file: &str, monitor: &Monitor) -> Result<Ngrams, Error> {
        let (Self { mut symbols, mut entries, .. }, mut ngrams, mut repeats) =
            (self, Ngrams::new(), 0);
        if entries.len() >= MAX_NGRAMS {
            return Err(Error::TooLarge);
        }
        for position in 0..symbols.len() {
            monitor.check()?;
            let by_context = entries.par_chunk_by_mut(|a, b| a.ngram.context == b.ngram.context);
            by_context.for_each(|alike| alike.par_sort_unstable_by_key(|entry| entry.ngram.symbol));
            ngrams.push(number(&mut entries, position as u32 + 1, &mut repeats));
            entries.retain(|entry| entry.order as usize > position + 1);
            entries.shrink_to_fit();
            symbols[position] = Vec::new();
            entries.par_iter_mut().for_each(|Entry { ngram, order, row }| {
                let (order, row) = (*order as usize, *row as usize);
                ngram.symbol = symbols[order - 1][row * order + position + 1];
            });
        }
        if repeats > 0 {
            monitor.warn(&format!(
                "{file} repeats {repeats} n-grams, perhaps with accents composed in different ways; \
                 the likeliest of each is kept"
            ));
        }
        for marker in &mut ngrams[0][..MARKERS as usize] {
            marker.log_probability = marker.log_probability.max(LOG_IMPOSSIBLE);
        }
        Ok(ngrams)
    }
}

/// The distinct beginnings of this `order` among sorted entries. Each becomes its entries' context.
fn number(entries: &mut [Entry], order: u32, repeats: &mut usize) -> Vec<Ngram> {
    let key = |entry: &Entry| (entry.ngram.context, entry.ngram.symbol);
    let scores = |ngram: &Ngram| (ngram.log_probability, ngram.backoff);
    let list = |(index, alike): (u32, &mut [Entry])| {
        let mut listed = Ngram { log_probability: f32::NAN, backoff: 0.0, ..alike[0].ngram };
        for entry in alike {
            if entry.order == order && !entry.ngram.log_probability.is_nan() {
                let is_new = listed.log_probability.is_nan();
                *repeats += usize::from(!is_new);
                if is_new || scores(&entry.ngram) > scores(&listed) {
                    listed = entry.ngram;
                }
            }
            entry.ngram.context = index;
        }
        listed
    };
    (0..).zip(entries.chunk_by_mut(|a, b| key(a) == key(b))).map(list).collect()
}
