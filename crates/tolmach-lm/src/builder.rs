//! Collecting a file's n-grams, in any order, into a list.

use hashbrown::HashMap;
use tolmach_core::Monitor;

use crate::ngrams::{LOG_IMPOSSIBLE, MARKERS, Ngram, Ngrams, Symbol, UNKNOWN};

pub(crate) struct ListBuilder {
    ngrams: Ngrams,
    /// For each order, the index of an n-gram by its context and last symbol. Unigrams need none.
    indices: Vec<HashMap<(u32, Symbol), u32>>,
    /// The symbols and prefixes' indices of the last n-gram, which in a sorted file the next shares.
    last: Vec<(Symbol, u32)>,
    repeats: usize,
}

impl ListBuilder {
    pub(crate) fn new(order: usize) -> Self {
        let mut ngrams = vec![Vec::new(); order];
        ngrams[0] = (0..MARKERS).map(|marker| unlisted(0, marker)).collect();
        Self { ngrams, indices: vec![HashMap::new(); order], last: Vec::new(), repeats: 0 }
    }

    /// Each symbol must have been added as a unigram, and those in the order of their numbers.
    pub(crate) fn add(&mut self, symbols: &[Symbol], log_probability: f32, backoff: f32) {
        let mut index = 0;
        for (position, &symbol) in symbols.iter().enumerate() {
            if self.last.get(position).is_none_or(|&(last, _)| last != symbol) {
                self.last.truncate(position);
                let found = self.find_or_add(position, index, symbol);
                self.last.push((symbol, found));
            }
            index = self.last[position].1;
        }
        let [log_probability, backoff] =
            [log_probability, backoff].map(|log| log.max(LOG_IMPOSSIBLE));
        let ngram = &mut self.ngrams[symbols.len() - 1][index as usize];
        let is_new = ngram.log_probability.is_nan();
        self.repeats += usize::from(!is_new);
        if is_new || log_probability > ngram.log_probability {
            *ngram = Ngram { log_probability, backoff, ..*ngram };
        }
    }

    pub(crate) fn has_unknown(&self) -> bool {
        !self.ngrams[0][UNKNOWN as usize].log_probability.is_nan()
    }

    pub(crate) fn finish(mut self, file: &str, monitor: &Monitor) -> Ngrams {
        if self.repeats > 0 {
            monitor.warn(&format!(
                "{file} repeats {} n-grams, perhaps with accents composed in different ways; \
                 the likeliest of each is kept",
                self.repeats
            ));
        }
        for marker in &mut self.ngrams[0][..MARKERS as usize] {
            marker.log_probability = marker.log_probability.max(LOG_IMPOSSIBLE);
        }
        self.ngrams
    }

    fn find_or_add(&mut self, position: usize, context: u32, symbol: Symbol) -> u32 {
        let ngrams = &mut self.ngrams[position];
        let index = match position {
            0 => symbol,
            _ => *self.indices[position].entry((context, symbol)).or_insert(ngrams.len() as u32),
        };
        if index as usize == ngrams.len() {
            ngrams.push(unlisted(context, symbol));
        }
        index
    }
}

fn unlisted(context: u32, symbol: Symbol) -> Ngram {
    Ngram { context, symbol, log_probability: f32::NAN, backoff: 0.0 }
}
