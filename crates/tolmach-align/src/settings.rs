//! How to train an aligner.

use serde::{Deserialize, Serialize};
use tolmach_core::LengthFilter;

use crate::Error;

/// How to train an [`Aligner`](crate::Aligner).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct AlignerSettings {
    /// Rounds of IBM Model 1.
    pub ibm1_iterations: usize,
    /// Rounds of the HMM, which starts from Model 1's lexicon.
    pub hmm_iterations: usize,
    /// Words are lower-cased and cut to this many letters, so that their forms share statistics.
    /// By default it grows with the corpus.
    pub stem_length: Option<usize>,
    /// The mean posterior probability that a link must exceed.
    pub threshold: f32,
    /// Which pairs to learn from. The others are still aligned.
    pub filter: LengthFilter,
}

impl Default for AlignerSettings {
    fn default() -> Self {
        Self {
            ibm1_iterations: 4,
            hmm_iterations: 4,
            stem_length: None,
            threshold: 0.45,
            filter: LengthFilter::default(),
        }
    }
}

impl AlignerSettings {
    /// Checks the settings, as training does first.
    pub fn check(&self) -> Result<(), Error> {
        let problem = if !(0.0..=1.0).contains(&self.threshold) {
            "the link threshold is a probability, from 0 to 1"
        } else if self.stem_length == Some(0) {
            "the stem length must be at least 1"
        } else {
            return Ok(());
        };
        Err(Error::Settings(problem.to_owned()))
    }
}
