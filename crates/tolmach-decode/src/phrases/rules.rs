//! The best translations of each source phrase, ranked once and shared by all sentences.

use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::HashMap;
use tolmach_core::{PhrasePair, WordId};

use crate::features::Isolated;

/// The most rules in one generation of the cache. Two take about 40 MB.
const GENERATION: usize = 80_000;

/// A phrase pair and its score out of context.
#[derive(Clone)]
pub(crate) struct Rule {
    pub(crate) pair: PhrasePair,
    pub(crate) score: Isolated,
}

/// Best first.
pub(crate) type Rules = Arc<[Rule]>;

impl Rule {
    /// The best `limit` of `pairs` by their `scores`, or all if `limit` is 0.
    pub(crate) fn best_of(
        mut pairs: Vec<PhrasePair>,
        scores: Vec<Isolated>,
        limit: usize,
    ) -> Rules {
        let mut scores = Vec::from_iter(scores.into_iter().enumerate());
        let order = |a: &(usize, Isolated), b: &(usize, Isolated)| {
            b.1.total().total_cmp(&a.1.total()).then(a.0.cmp(&b.0))
        };
        if (1..scores.len()).contains(&limit) {
            scores.select_nth_unstable_by(limit, order);
            scores.truncate(limit);
        }
        scores.sort_unstable_by(order);
        let rule = |(index, score)| Self { pair: std::mem::take(&mut pairs[index]), score };
        scores.into_iter().map(rule).collect()
    }
}

/// Keeps the phrases in use, and forgets those that a whole generation has not asked for.
#[derive(Default)]
pub(crate) struct RuleCache(RwLock<Generations>);

#[derive(Default)]
struct Generations {
    young: HashMap<Box<[WordId]>, Rules>,
    young_rules: usize,
    old: HashMap<Box<[WordId]>, Rules>,
}

impl RuleCache {
    /// The rules of `source`, which `rank` makes if they are not cached.
    pub(crate) fn get(
        &self,
        source: &[WordId],
        rank: impl FnOnce() -> Option<Rules>,
    ) -> Option<Rules> {
        let old = {
            let cache = self.0.read().unwrap_or_else(PoisonError::into_inner);
            if let Some(rules) = cache.young.get(source) {
                return Some(Arc::clone(rules));
            }
            cache.old.get(source).cloned()
        };
        let rules = old.or_else(rank)?;
        let mut cache = self.0.write().unwrap_or_else(PoisonError::into_inner);
        let forgotten = (cache.young_rules >= GENERATION).then(|| {
            let young = std::mem::take(&mut cache.young);
            cache.young_rules = 0;
            std::mem::replace(&mut cache.old, young)
        });
        cache.young_rules += rules.len();
        cache.young.insert(source.into(), Arc::clone(&rules));
        // Other threads need not wait while the old rules are freed.
        drop(cache);
        drop(forgotten);
        Some(rules)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_phrase_in_use_stays_and_the_others_are_forgotten() {
        let rule = Rule { pair: PhrasePair::default(), score: Isolated::default() };
        let (cache, rules) = (RuleCache::default(), Rules::from(vec![rule; GENERATION / 10]));
        let is_cached = |word: u32| {
            let mut is_cached = true;
            cache.get(&[WordId(word)], || {
                is_cached = false;
                Some(Arc::clone(&rules))
            });
            is_cached
        };
        assert!(!is_cached(0));
        assert!((1..100).all(|word| !is_cached(word) && is_cached(0)));
        assert!(is_cached(95) && !is_cached(70));
    }
}
