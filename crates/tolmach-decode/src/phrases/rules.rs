//! The best translations of each source phrase, ranked once and shared by all sentences.

use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::HashMap;
use tolmach_core::{PhrasePair, WordId};

use super::model::Model;
use crate::features::Isolated;

/// The cache starts afresh when it holds this many phrases, which bounds a server's memory.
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
    pub(crate) fn new(model: &Model, source: &[WordId], pair: PhrasePair) -> Self {
        Self { score: model.isolated(source, std::slice::from_ref(&pair))[0], pair }
    }

    /// The best `limit` of `pairs`, or all if that is 0.
    pub(crate) fn best_of(
        model: &Model,
        source: &[WordId],
        mut pairs: Vec<PhrasePair>,
        limit: usize,
    ) -> Rules {
        let mut scores = Vec::from_iter(model.isolated(source, &pairs).into_iter().enumerate());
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
    pub(crate) fn get(&self, model: &Model, source: &[WordId]) -> Option<Rules> {
        if let Some(rules) = self.ranked.read().unwrap_or_else(PoisonError::into_inner).get(source)
        {
            return Some(Arc::clone(rules));
        }
        let pairs = model.table.translations(source);
        if pairs.is_empty() {
            return None;
        }
        let rules = Rule::best_of(model, source, pairs, model.settings.table_limit);
        let mut ranked = self.ranked.write().unwrap_or_else(PoisonError::into_inner);
        if ranked.len() >= CAPACITY {
            ranked.clear();
        }
        ranked.insert(source.into(), Arc::clone(&rules));
        Some(rules)
    }
}
