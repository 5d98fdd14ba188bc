//! The best translations of each source phrase, ranked once and shared by all sentences.

use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::HashMap;
use tolmach_core::{PhrasePair, WordId};

use crate::features::Isolated;

/// The cache is cleared when it holds this many phrases, which bounds a server's memory.
const CAPACITY: usize = 1 << 15;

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

#[derive(Default)]
pub(crate) struct RuleCache {
    ranked: RwLock<HashMap<Box<[WordId]>, Rules>>,
}

impl RuleCache {
    /// The rules of `source`, which `rank` makes if they are not cached.
    pub(crate) fn get(
        &self,
        source: &[WordId],
        rank: impl FnOnce() -> Option<Rules>,
    ) -> Option<Rules> {
        if let Some(rules) = self.ranked.read().unwrap_or_else(PoisonError::into_inner).get(source)
        {
            return Some(Arc::clone(rules));
        }
        let rules = rank()?;
        let mut ranked = self.ranked.write().unwrap_or_else(PoisonError::into_inner);
        if ranked.len() >= CAPACITY {
            ranked.clear();
        }
        ranked.insert(source.into(), Arc::clone(&rules));
        Some(rules)
    }
}
