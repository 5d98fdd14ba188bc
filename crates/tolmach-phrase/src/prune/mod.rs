//! Pruning a phrase table by count, significance and rank.

mod significance;

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Monitor};

use crate::{Error, Table};

/// Which pairs to keep. A pair must pass every test, and the default keeps all.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Pruning {
    /// The fewest times that a pair must have been extracted.
    pub min_count: u32,
    /// How many translations of a source phrase to keep, of those that pass the other tests, by
    /// p(e|f); 0 keeps all.
    pub top: usize,
    /// Keeps a pair if Fisher's exact test of its phrases' sharing sentence pairs has
    /// -ln p > ln N + this, in a corpus of N pairs (Johnson et al., 2007). Two phrases that are seen
    /// once and together have exactly ln N, so 0.01 drops those and -0.01 keeps them.
    pub significance: Option<f64>,
}

impl Pruning {
    /// Checks the settings, as pruning does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if the significance margin is not finite.
    pub fn check(&self) -> Result<(), Error> {
        if self.significance.is_some_and(|margin| !margin.is_finite()) {
            return Err(Error::Settings(
                "the margin of significance must be a finite number".into(),
            ));
        }
        Ok(())
    }
}

impl Table {
    /// The pairs that pass, with their scores as they are. `bitext` is what the table was made
    /// from, and only the test of significance reads it. A minimum count needs the table's
    /// [counts](Self::COUNTS).
    ///
    /// # Errors
    /// [`Error::Settings`] if `pruning` is invalid; [`Error::NoSuchScores`] if it has a minimum
    /// count and the table has no counts; [`Error::Cancelled`] if the monitor cancels.
    pub fn pruned(
        &self,
        pruning: &Pruning,
        bitext: &Bitext,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        pruning.check()?;
        let mut table = self.clone();
        if pruning.min_count > 1 {
            self.require(Self::COUNTS)?;
            let least = pruning.min_count as f32;
            table =
                table.filtered(|entry| entry.counts().is_some_and(|[_, _, pair]| pair >= least));
        }
        if let Some(margin) = pruning.significance {
            let least = (bitext.len() as f64).ln() + margin;
            let negative_log_p_values =
                significance::negative_log_p_values(&table, bitext, monitor)?;
            table = table.filtered(|entry| negative_log_p_values[entry.pair] > least);
        }
        Ok(if pruning.top > 0 { table.likeliest(pruning.top) } else { table })
    }

    fn likeliest(&self, count: usize) -> Self {
        let mut is_kept = vec![false; self.len()];
        for source in 0..self.source_count() {
            self.ranked_entries_at(source)
                .into_iter()
                .take(count)
                .for_each(|entry| is_kept[entry.pair] = true);
        }
        self.filtered(|entry| is_kept[entry.pair])
    }
}
