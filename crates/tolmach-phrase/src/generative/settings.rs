//! The variants of EM over phrases.

use serde::{Deserialize, Serialize};

use crate::Error;

/// Where a table's phrase probabilities come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PhraseModel {
    /// How often each pair was extracted.
    #[default]
    Heuristic,
    /// [`PhraseEm::learned`](crate::PhraseEm::learned).
    Em,
    /// [`PhraseEm::restricted`](crate::PhraseEm::restricted).
    Restricted,
    /// [`PhraseEm::filled`](crate::PhraseEm::filled).
    Filled,
    /// [`PhraseEm::interpolated`](crate::PhraseEm::interpolated).
    Interpolated,
}

/// How to train the generative phrase model. The default is plain EM.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct EmSettings {
    /// The default is 3.
    pub iterations: usize,
    /// A phrase that starts d words from its proportional place has this to the power d as a
    /// factor. The default is 0.85, and 1 has no preference.
    pub distortion: f64,
    /// A segmentation has this factor for each word of a phrase but the first. The default of 1 is
    /// uniform, and less favours short phrases.
    pub length_discount: f64,
    /// With k, a probability is count / (total + k^(length - 1)). The paper has 2.5.
    pub smoothing: Option<f64>,
    /// The share of each iteration's input that is mixed into its output. The default is 0.
    pub keep: f64,
    /// Whether each sentence pair is segmented by the counts of the others alone.
    pub leave_one_out: bool,
    /// The most steps to try in finding a sentence pair's segmentations. One that needs more, or has
    /// over 128 unlinked target words, is not learned from. The default is 10,000.
    pub max_work: u16,
}

impl Default for EmSettings {
    fn default() -> Self {
        Self {
            iterations: 3,
            distortion: 0.85,
            length_discount: 1.0,
            smoothing: None,
            keep: 0.0,
            leave_one_out: false,
            max_work: 10_000,
        }
    }
}

impl EmSettings {
    /// Checks the settings, as training does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if a value is out of its range, or `leave_one_out` is combined with
    /// `keep`.
    pub fn check(&self) -> Result<(), Error> {
        let is_share = |value: f64| value > 0.0 && value <= 1.0;
        let problem = if !is_share(self.distortion) || !is_share(self.length_discount) {
            "EM's distortion and length discount must be above 0 and at most 1"
        } else if self.smoothing.is_some_and(|base| !(base > 0.0 && base <= 100.0)) {
            "EM's smoothing must be above 0 and at most 100"
        } else if !is_share(1.0 - self.keep) {
            "the share that EM keeps of each iteration's input must be at least 0, and below 1"
        } else if self.leave_one_out && self.keep > 0.0 {
            "leave-one-out works from counts, so it cannot interpolate at every iteration"
        } else if self.max_work == 0 {
            "EM's cap on work must be at least 1"
        } else {
            return Ok(());
        };
        Err(Error::Settings(problem.to_owned()))
    }
}
