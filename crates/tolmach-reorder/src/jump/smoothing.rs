//! Refining a distribution by the counts of a narrower context.

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::counts::Counts;
use super::{Condition, normalize};

/// Greater counts are trusted as they are.
const MOST_DISCOUNTED: usize = 5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Level {
    pub(super) conditions: Vec<Condition>,
    pub(super) blend: Blend,
    #[serde(skip)]
    pub(super) counts: Counts,
}

/// How a context's counts meet the distribution so far.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Blend {
    /// They take its place, even if there are none.
    Replace,
    /// It is worth this many counts.
    Prior(f64),
    /// What each small count is worth. The rest is shared among the unseen jumps as it says.
    GoodTuring([f64; MOST_DISCOUNTED]),
}

impl Blend {
    /// A count r is worth (r + 1) n(r + 1) / n(r), where that is less.
    pub(super) fn good_turing(counts: &Counts) -> Self {
        Self::GoodTuring(std::array::from_fn(|index| {
            let (count, seen) = (index + 1, index as f64 + 1.0);
            let worth = (seen + 1.0) * counts.frequency_of(count + 1) / counts.frequency_of(count);
            if worth > 0.0 && worth < seen { worth } else { seen }
        }))
    }
}

impl Level {
    pub(super) fn refine(&self, context: &Context, probabilities: &mut [f64]) {
        let (entries, total) = self.counts.of(context.key(&self.conditions));
        let worth = |count: u32| match self.blend {
            Blend::GoodTuring(worths) => {
                worths.get(count as usize - 1).copied().unwrap_or(count.into())
            }
            _ => count.into(),
        };
        let prior = match self.blend {
            Blend::Replace => 0.0,
            Blend::Prior(strength) => strength,
            Blend::GoodTuring(_) => {
                entries.iter().for_each(|&[slot, _]| probabilities[slot as usize] = 0.0);
                normalize(probabilities);
                // A context with no small counts frees nothing, but must not rule a jump out.
                let freed = total - entries.iter().map(|&[_, count]| worth(count)).sum::<f64>();
                if freed > 0.0 { freed } else { 1.0 }
            }
        };
        probabilities.iter_mut().for_each(|probability| *probability *= prior);
        entries.iter().for_each(|&[slot, count]| probabilities[slot as usize] += worth(count));
        normalize(probabilities);
    }
}
