//! A mixture as one back-off model.

use rayon::prelude::*;
use tolmach_core::LanguageModel;
use tolmach_io::Spill;

use super::Mixture;
use crate::ngrams::{LOG_IMPOSSIBLE, Ngram, Ngrams, Symbol, UNKNOWN};
use crate::trie::{Node, ROOT, Trie};
use crate::{Error, NgramModel};

/// Less probability than this is lost in rounding.
const LEAST_MASS: f64 = 1e-7;

impl Mixture {
    /// One model that has the n-grams of both, as an ARPA file or a decoder needs.
    ///
    /// Each of those n-grams has exactly the mixture's probability. Any other is backed off, which is
    /// close to the mixture but not the same.
    ///
    /// # Errors
    /// If a model [cannot be listed](NgramModel::can_be_listed), or the result is too large.
    pub fn merged(&self) -> Result<NgramModel, Error> {
        let mut ngrams = self.union([self.models[0].list()?, self.models[1].list()?]);
        let mut states = vec![self.no_context()];
        for order in &mut ngrams {
            let score = |ngram: &mut Ngram| {
                let (log10, next) = self.step(states[ngram.context as usize], ngram.symbol);
                ngram.log_probability = log10.min(0.0);
                next
            };
            states = order.par_iter_mut().map(score).collect();
        }
        set_backoffs(&mut ngrams)?;
        NgramModel::from_list(self.vocabulary.clone(), &ngrams)
    }

    /// The n-grams of either list, with no scores, each order sorted by context and symbol.
    fn union(&self, lists: [Ngrams; 2]) -> Ngrams {
        let mut shared = self.models.each_ref().map(|model| vec![UNKNOWN; model.ngram_counts()[0]]);
        for (symbol, own) in (0..).zip(&self.symbols) {
            for (shared, own) in shared.iter_mut().zip(own) {
                own.and_then(|own| shared.get_mut(own as usize))
                    .into_iter()
                    .for_each(|slot| *slot = symbol);
            }
        }
        // For each model, where its n-grams of the order below are in the union.
        let mut places = [vec![0], vec![0]];
        let unscored =
            |(context, symbol)| Ngram { context, symbol, log_probability: 0.0, backoff: 0.0 };
        let merge_order = |order: usize| {
            let keys = [0, 1].map(|model| {
                let key = |ngram: &Ngram| -> (u32, Symbol) {
                    let symbol = shared[model].get(ngram.symbol as usize).unwrap_or(&UNKNOWN);
                    (places[model][ngram.context as usize], *symbol)
                };
                Vec::from_iter(lists[model].get(order).into_iter().flatten().map(key))
            });
            let mut all = keys.concat();
            all.extend(
                (0..self.symbols.len() as Symbol).map(|own| (0, own)).filter(|_| order == 0),
            );
            all.par_sort_unstable();
            all.dedup();
            let place = |key| all.partition_point(|other| *other < key) as u32;
            places = keys.map(|keys| keys.into_par_iter().map(place).collect());
            all.into_iter().map(unscored).collect()
        };
        (0..lists[0].len().max(lists[1].len())).map(merge_order).collect()
    }
}

/// Gives each context the back-off with which its probabilities sum to 1.
fn set_backoffs(ngrams: &mut Ngrams) -> Result<(), Error> {
    let mut trie = Trie::with_capacity(ngrams.iter().map(Vec::len).sum(), &Spill::never())?;
    for order in 0..ngrams.len() {
        let contexts = trie.orders.last().cloned().unwrap_or(ROOT..ROOT);
        trie.add_order(ngrams[order].len(), &|index| {
            Node::of(&ngrams[order][index], contexts.start)
        });
        for (index, context) in contexts.enumerate() {
            let followers = &trie.nodes[trie.followers(context)];
            let left = |share: fn(&Node) -> f32| {
                (1.0 - followers.iter().map(|node| f64::from(share(node))).sum::<f64>())
                    .max(LEAST_MASS)
            };
            let backoff = (left(|node| node.probability) / left(|node| node.lower)) as f32;
            trie.nodes[context].backoff = backoff;
            ngrams[order - 1][index].backoff = backoff.log10().max(LOG_IMPOSSIBLE);
        }
    }
    Ok(())
}
