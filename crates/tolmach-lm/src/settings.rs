//! Settings for training and reading language models.

use serde::{Deserialize, Serialize};

use crate::Error;

const DEFAULT_MAX_ORDER: usize = 16;

/// How to train an [`NgramModel`](crate::NgramModel).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct NgramSettings {
    /// The number of words in the longest n-gram. The default is 5.
    pub order: usize,
    /// For each order from 1, the count up to which n-grams are dropped; the last serves for all
    /// higher orders. It starts at 0 and never falls: `[0, 0, 1]` drops singletons from order 3 on.
    pub prune: Vec<u32>,
    /// The highest order to accept, to catch typing errors. The default is 16.
    pub max_order: usize,
}

impl Default for NgramSettings {
    fn default() -> Self {
        Self::of_order(5)
    }
}

impl NgramSettings {
    /// An unpruned model of this order.
    #[must_use]
    pub fn of_order(order: usize) -> Self {
        Self { order, prune: Vec::new(), max_order: DEFAULT_MAX_ORDER }
    }

    /// Checks the settings, as training does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if the order is not from 1 to `max_order`, or if the pruning counts
    /// outnumber the orders, do not start at 0, or decrease.
    pub fn check(&self) -> Result<(), Error> {
        let problem = if !(1..=self.max_order).contains(&self.order) {
            format!(
                "the n-gram order is {}, but must be from 1 to {}; \
                 `NgramSettings::max_order` raises that limit",
                self.order, self.max_order
            )
        } else if self.prune.len() > self.order {
            format!("{} pruning counts are too many for order {}", self.prune.len(), self.order)
        } else if self.threshold(1) > 0 || !self.prune.is_sorted() {
            "pruning counts must start at 0 and never fall, as in `0 0 1`".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::Settings(problem))
    }

    /// The lowest order at which singletons are dropped, or `usize::MAX`.
    pub(crate) fn first_pruned_order(&self) -> usize {
        self.prune.iter().position(|&count| count > 0).map_or(usize::MAX, |index| index + 1)
    }

    pub(crate) fn threshold(&self, order: usize) -> u32 {
        self.prune.get(order - 1).or(self.prune.last()).copied().unwrap_or(0)
    }
}

/// How to read an ARPA file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ArpaSettings {
    /// The highest order to accept. The default is 16.
    pub max_order: usize,
    /// Whether to read a log probability above 0, which IRSTLM sometimes writes, as 0. By default it
    /// is an error.
    pub clamp_positive: bool,
}

impl Default for ArpaSettings {
    fn default() -> Self {
        Self { max_order: DEFAULT_MAX_ORDER, clamp_positive: false }
    }
}
