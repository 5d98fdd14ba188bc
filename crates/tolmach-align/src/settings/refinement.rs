//! What the joint model does beyond training two HMMs to agree.

use serde::{Deserialize, Serialize};

/// Improvements to the [joint model](crate::Model::Joint). Other models ignore them.
///
/// A field that is `None` depends on the corpus, which is small under 400,000 words.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Refinement {
    /// Whether each direction aligns a pair again, favouring the links that the other one found.
    /// This stops one word from collecting many links, as a fertility model does.
    pub second_pass: bool,
    /// Whether a large corpus trains by `diagonal:1,joint:3` with a smoothing of 0.01, if its languages
    /// have a similar word order and those two settings are the default ones. That is faster and more
    /// accurate.
    pub fit_schedule: bool,
    /// Whole words that are spelled alike are up to this much likelier to be linked, beyond what
    /// their stems say. The default is 15. A `cognate_count` of 0 turns it off too.
    pub cognate_boost: f32,
    /// The stem lengths of further aligners, whose posteriors are averaged with the first one's. The
    /// default is 3 and 5 for a small corpus with the default stem length, and otherwise none.
    pub ensemble: Option<Vec<usize>>,
    /// From 0 to 1: how much of its neighbour's links a function word takes if it has none of its
    /// own. The default is 0.7 for a small corpus, and otherwise 0.
    pub attachment: Option<f32>,
}

impl Default for Refinement {
    fn default() -> Self {
        Self {
            second_pass: true,
            fit_schedule: true,
            cognate_boost: 15.0,
            ensemble: None,
            attachment: None,
        }
    }
}

impl Refinement {
    /// The two HMMs alone.
    #[must_use]
    pub fn none() -> Self {
        Self {
            second_pass: false,
            fit_schedule: false,
            cognate_boost: 0.0,
            ensemble: Some(Vec::new()),
            attachment: Some(0.0),
        }
    }

    pub(super) fn problem(&self) -> Option<&'static str> {
        if !(0.0..=1000.0).contains(&self.cognate_boost) {
            Some("the cognate boost must be from 0 to 1,000")
        } else if self.attachment.is_some_and(|share| !(0.0..=1.0).contains(&share)) {
            Some("the attachment of function words must be from 0 to 1")
        } else {
            None
        }
    }
}
