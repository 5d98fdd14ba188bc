//! The learned pairs as they were written, in order and by their source.

use std::collections::{BTreeMap, HashMap};

use tolmach_lm::{Fit, SentenceId};
use tolmach_phrase::PairId;

use crate::text::{core_hash, with_edges_of};

pub(super) struct Pair {
    /// The source and the target, in Unicode normal form C.
    pub(super) texts: [Box<str>; 2],
    /// A pair that is outside the limits on length has none.
    pub(super) counted: Option<Counted>,
}

/// A pair's place in the phrase table and in the language model.
#[derive(Clone, Copy)]
pub(super) struct Counted {
    pub(super) phrases: PairId,
    pub(super) ngrams: SentenceId,
    pub(super) fit: Fit,
}

#[derive(Default)]
pub(super) struct Pairs {
    by_number: BTreeMap<u64, Box<Pair>>,
    /// By the [`core_hash`] of a source, from the oldest.
    by_source: HashMap<u64, Vec<u64>>,
}

impl Pairs {
    /// From the oldest.
    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = &Pair> {
        self.by_number.values().map(Box::as_ref)
    }

    pub(super) fn push(&mut self, pair: Pair) {
        let number = self.by_number.last_key_value().map_or(0, |(last, _)| last + 1);
        self.by_source.entry(core_hash(&pair.texts[0])).or_default().push(number);
        self.by_number.insert(number, pair.into());
    }

    pub(super) fn remove(&mut self, texts: [&str; 2]) -> Option<Pair> {
        let hash = core_hash(texts[0]);
        let numbers = self.by_source.get_mut(&hash)?;
        let is_it =
            |number: &u64| self.by_number[number].texts.each_ref().map(|text| &**text) == texts;
        let number = numbers.remove(numbers.iter().position(is_it)?);
        if numbers.is_empty() {
            self.by_source.remove(&hash);
        }
        self.by_number.remove(&number).map(|pair| *pair)
    }

    /// The latest translation of `source`, or else of a source with other blanks or tags at its edges.
    pub(super) fn translation(&self, source: &str) -> Option<String> {
        let numbers = self.by_source.get(&core_hash(source))?;
        let mut latest = numbers.iter().rev().map(|number| &self.by_number[number].texts);
        match latest.clone().find(|[own, _]| **own == *source) {
            Some([_, target]) => Some(target.to_string()),
            None => latest.next().map(|[_, target]| with_edges_of(source, target)),
        }
    }
}
