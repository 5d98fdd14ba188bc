//! How to tune.

use serde::{Deserialize, Serialize};

use crate::Error;

/// A way to find the weights that pick the best translations from a pool.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Optimizer {
    /// K-best MIRA (Cherry and Foster, 2012): small steps, a sentence at a time. It is the
    /// most stable, and the one to use with many features.
    #[default]
    Mira,
    /// Minimum error rate training by exact line search (Och, 2003).
    Mert,
    /// Minimum error rate training by downhill simplex (Nelder and Mead, 1965).
    Simplex,
}

/// How to tune a decoder's weights.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TuningSettings {
    /// What finds the weights in each round.
    pub optimizer: Optimizer,
    /// The most times to find new weights. The default is 10, and 0 only scores the old ones.
    pub rounds: usize,
    /// The distinct translations to ask for, of each sentence in each round. The default is 100.
    pub n_best: usize,
    /// The random points that MERT and simplex start from in each round, besides the last weights.
    /// The default is 4.
    pub restarts: usize,
    /// The same seed gives the same weights, on any number of threads. The default is 1.
    pub seed: u64,
    /// Features whose weights are to stay as they are.
    pub fixed: Vec<String>,
}

impl Default for TuningSettings {
    fn default() -> Self {
        Self {
            optimizer: Optimizer::default(),
            rounds: 10,
            n_best: 100,
            restarts: 4,
            seed: 1,
            fixed: Vec::new(),
        }
    }
}

impl TuningSettings {
    /// Checks the settings, as tuning does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if `n_best` is below 2, or the simplex optimiser is chosen without the
    /// Cargo feature `simplex`.
    pub fn check(&self) -> Result<(), Error> {
        if self.n_best < 2 {
            return Err(Error::Settings("tuning needs n-best lists of at least 2".to_owned()));
        }
        if self.optimizer == Optimizer::Simplex && !cfg!(feature = "simplex") {
            return Err(Error::Settings(
                "this build does not have the simplex optimiser\n  \
                 Enable Tolmach's Cargo feature `simplex`, or choose MIRA or MERT."
                    .to_owned(),
            ));
        }
        Ok(())
    }
}
