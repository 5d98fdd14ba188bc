//! The best translations of each source phrase, ranked once and shared by all sentences.

use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::HashMap;
use tolmach_core::{PhrasePair, WordId};

use crate::features::Isolated;
use crate::model::Model;

/// The cache starts afresh when it holds this many phrases, which bounds a server's memory.
const CAPACITY: usize = 1 << 15;

/// A phrase pair and its score out of context.
pub(crate) struct Rule {
    pub(crate) pair: PhrasePair,
    pub(crate) score: Isolated,
}

/// Best first.
pub(crate) type Rules = Arc<[Rule]>;

pub(crate) struct RuleCache {
    limit: usize,
    ranked: RwLock<HashMap<Box<[WordId]>, Rules>>,
}

impl RuleCache {
    /// Keeps `limit` rules for each phrase, or all if that is 0.
    pub(crate) fn new(limit: usize) -> Self {
        Self { limit: if limit == 0 { usize::MAX } else { limit }, ranked: RwLock::default() }
    }

    pub(crate) fn get(&self, model: &Model, source: &[WordId]) -> Option<Rules> {
        if let Some(rules) = self.ranked.read().unwrap_or_else(PoisonError::into_inner).get(source)
        {
            return Some(Arc::clone(rules));
        }
        let mut pairs = model.table.translations(source);
        if pairs.is_empty() {
            return None;
        }
        let mut scores: Vec<_> =
            pairs.iter().map(|pair| model.isolated(source, pair)).enumerate().collect();
        scores.sort_by(|(_, a), (_, b)| b.total().total_cmp(&a.total()));
        let rule = |(index, score)| Rule { pair: std::mem::take(&mut pairs[index]), score };
        let rules: Rules = scores.into_iter().take(self.limit).map(rule).collect();

        let mut ranked = self.ranked.write().unwrap_or_else(PoisonError::into_inner);
        if ranked.len() >= CAPACITY {
            ranked.clear();
        }
        ranked.insert(source.into(), Arc::clone(&rules));
        Some(rules)
    }
}
