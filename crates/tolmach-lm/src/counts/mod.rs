//! The n-grams of a text with their counts, as a value that merges.

mod counting;
mod table;

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};
use tolmach_core::{Merge, packed};

use crate::ngrams::Symbol;
pub(crate) use table::{CountTable, Listed, unfit};

/// How often each n-gram of a text occurs. Those of the parts of a text [merge](Merge) to exactly those
/// of the whole.
///
/// ```
/// use tolmach_core::{Merge, Monitor, Text};
/// use tolmach_lm::{NgramCounts, NgramModel, NgramSettings};
///
/// let (text, monitor) = (Text::from_tokenized(["the cat sat", "the dog sat"]), &Monitor::default());
/// let count = |part: &Text| NgramCounts::of(part, text.vocabulary(), 3, monitor);
/// let mut counts = count(&text.select([1]))?;
/// counts.merge(count(&text.select([0]))?);
/// assert_eq!(counts, count(&text)?);
///
/// let model = NgramModel::estimate(counts, text.vocabulary(), &NgramSettings::of_order(3), monitor)?;
/// assert_eq!(model.ngram_counts(), [7, 6, 6]);
/// # Ok::<(), tolmach_lm::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NgramCounts {
    /// From order 1.
    pub(crate) orders: Vec<Order>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Order {
    /// Sorted by context and symbol.
    #[serde(with = "packed")]
    pub(crate) ngrams: Vec<Counted>,
    /// How many more there are, each seen once, that pruning is sure to drop.
    pub(crate) unlisted: usize,
}

/// A distinct n-gram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Counted {
    /// Without its last symbol, as an index into the order below; 0 for a unigram.
    pub(crate) context: u32,
    pub(crate) symbol: Symbol,
    pub(crate) raw: u32,
}

impl NgramCounts {
    /// For each range of symbols, the n-grams that begin with those.
    pub(crate) fn split(self, parts: &[Range<usize>]) -> Vec<Self> {
        if parts.len() == 1 {
            return vec![self];
        }
        let part = |symbols: &Range<usize>| {
            let mut contexts: Option<Range<usize>> = None;
            let slice = |Order { ngrams, .. }: &Order| {
                let (wanted, first) =
                    contexts.clone().map_or((symbols.clone(), 0), |own| (own.clone(), own.start));
                let key =
                    |ngram: &Counted| if contexts.is_some() { ngram.context } else { ngram.symbol };
                let [start, end] = [wanted.start, wanted.end]
                    .map(|bound| ngrams.partition_point(|ngram| (key(ngram) as usize) < bound));
                contexts = Some(start..end);
                let moved =
                    |ngram: &Counted| Counted { context: ngram.context - first as u32, ..*ngram };
                Order { ngrams: ngrams[start..end].iter().map(moved).collect(), unlisted: 0 }
            };
            Self { orders: self.orders.iter().map(slice).collect() }
        };
        parts.iter().map(part).collect()
    }

    /// Stops listing the n-grams of order `from` and above that are seen once. No more may be merged in
    /// that begin with the same symbols.
    pub(crate) fn unlist_singletons(&mut self, from: usize) {
        let mut contexts: Option<Vec<u32>> = None;
        for order in self.orders.iter_mut().skip(from - 1) {
            let (mut kept, mut numbers) = (Vec::new(), Vec::with_capacity(order.ngrams.len()));
            for &ngram in &order.ngrams {
                numbers.push(kept.len() as u32);
                let context =
                    contexts.as_ref().map_or(ngram.context, |own| own[ngram.context as usize]);
                kept.extend((ngram.raw > 1).then_some(Counted { context, ..ngram }));
            }
            order.unlisted += order.ngrams.len() - kept.len();
            (order.ngrams, contexts) = (kept, Some(numbers));
        }
    }
}

/// The result has the lower of the two orders.
impl Merge for NgramCounts {
    fn merge(&mut self, other: Self) {
        // By side, where each n-gram of the order below has gone.
        let mut moved = [vec![0], vec![0]];
        let merge_order = |(own, other): (Order, Order)| {
            let (sides, mut ngrams) = ([own.ngrams, other.ngrams], Vec::new());
            let mut places = sides.each_ref().map(|side| Vec::with_capacity(side.len()));
            loop {
                let next = [0, 1].map(|side| {
                    let ngram = sides[side].get(places[side].len())?;
                    Some((*moved[side].get(ngram.context as usize)?, ngram.symbol))
                });
                let Some(least) = next.into_iter().flatten().min() else { break };
                let mut raw = 0_u32;
                for side in (0..2).filter(|&side| next[side] == Some(least)) {
                    raw = raw.saturating_add(sides[side][places[side].len()].raw);
                    places[side].push(ngrams.len() as u32);
                }
                ngrams.push(Counted { context: least.0, symbol: least.1, raw });
            }
            moved = places;
            Order { ngrams, unlisted: own.unlisted + other.unlisted }
        };
        self.orders = std::mem::take(&mut self.orders)
            .into_iter()
            .zip(other.orders)
            .map(merge_order)
            .collect();
    }
}
