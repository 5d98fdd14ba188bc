//! The choices that fast_align offers.

use serde::{Deserialize, Serialize};

use crate::Error;

/// The weights of the diagonal overflow 32 bits not far above this.
const MOST_TENSION: f32 = 50.0;

/// How a [`DiagonalAligner`](crate::DiagonalAligner) is trained and aligns. The defaults are those
/// of `fast_align -d -o -v`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct DiagonalSettings {
    /// Whether target words generate source words, so that each source word has at most one link.
    pub is_reverse: bool,
    /// Without this, all positions and NULL are equally likely, as in Model 1.
    pub favors_diagonal: bool,
    /// How strongly it does, from 0 to 50. The default is 4.
    pub tension: f32,
    /// Whether training changes the tension. It stays at most 6, unless it starts higher.
    pub learns_tension: bool,
    /// The prior probability that a word has no link. The default is 0.08.
    pub null_probability: f32,
    /// Without this, every generated word has a link.
    pub has_null: bool,
    /// The count of a sparse prior on the word probabilities, or `None` for plain EM.
    pub sparse_prior: Option<f32>,
    /// The passes over the corpus, counting the one that finds the links. The default is 5.
    pub iterations: usize,
    /// The generated words to expect for each given word. Only scores use it, and training sets it.
    pub length_ratio: f64,
}

impl Default for DiagonalSettings {
    fn default() -> Self {
        Self {
            is_reverse: false,
            favors_diagonal: true,
            tension: 4.0,
            learns_tension: true,
            null_probability: 0.08,
            has_null: true,
            sparse_prior: Some(0.01),
            iterations: 5,
            length_ratio: 1.0,
        }
    }
}

impl DiagonalSettings {
    /// Checks the settings, as training and reading do first.
    ///
    /// # Errors
    /// [`Error::Settings`] if one is out of its range.
    pub fn check(&self) -> Result<(), Error> {
        let problem = if !(0.0..=MOST_TENSION).contains(&self.tension) {
            "the tension must be from 0 to 50"
        } else if !(0.0..1.0).contains(&self.null_probability) {
            "the probability of NULL must be at least 0, and less than 1"
        } else if self.sparse_prior.is_some_and(|count| !(0.0..=1e6).contains(&count)) {
            "the prior count must be from 0 to a million"
        } else if !(0.0..=1e6).contains(&self.length_ratio) {
            "the ratio of lengths must be from 0 to a million"
        } else {
            return Ok(());
        };
        Err(Error::Settings(problem.to_owned()))
    }

    pub(crate) fn used_tension(&self) -> f32 {
        if self.favors_diagonal { self.tension } else { 0.0 }
    }

    /// The prior probability of NULL, and that of all the `given` words. As in fast_align, they sum to
    /// less than 1 if there is a diagonal and no NULL.
    pub(crate) fn priors(&self, given: usize) -> [f32; 2] {
        let null = match (self.favors_diagonal, self.has_null) {
            (true, _) => self.null_probability,
            (false, true) => 1.0 / (given + 1) as f32,
            (false, false) => 0.0,
        };
        [if self.has_null { null } else { 0.0 }, 1.0 - null]
    }
}
