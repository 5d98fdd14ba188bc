//! Scoring a whole test set with any metric.

use rayon::prelude::*;
use tolmach_core::{Metric, Statistics};

use crate::Error;

/// A metric's verdict on a test set.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The score of all sentences together.
    pub score: f64,
    /// The settings that reproduce it.
    pub signature: String,
    /// Each sentence's statistics.
    pub sentences: Vec<Statistics>,
}

/// Scores `hypotheses` against one or more sets of references, each with a line per hypothesis.
///
/// # Errors
/// [`Error::NoReferences`] if there is no set; [`Error::UnequalLengths`] if a set and the
/// hypotheses differ in length.
pub fn evaluate<Hypothesis, Reference>(
    metric: &dyn Metric,
    hypotheses: &[Hypothesis],
    reference_sets: &[impl AsRef<[Reference]>],
) -> Result<Evaluation, Error>
where
    Hypothesis: AsRef<str> + Sync,
    Reference: AsRef<str> + Sync,
{
    let sets: Vec<&[Reference]> = reference_sets.iter().map(AsRef::as_ref).collect();
    if sets.is_empty() {
        return Err(Error::NoReferences);
    }
    if let Some(set) = sets.iter().find(|set| set.len() != hypotheses.len()) {
        return Err(Error::UnequalLengths { hypotheses: hypotheses.len(), references: set.len() });
    }
    let statistics = |(index, hypothesis): (usize, &Hypothesis)| {
        let references: Vec<&str> = sets.iter().map(|set| set[index].as_ref()).collect();
        metric.scorer(&references).statistics(hypothesis.as_ref())
    };
    let sentences: Vec<Statistics> = hypotheses.par_iter().enumerate().map(statistics).collect();
    let score = metric.score(&sentences.iter().sum());
    Ok(Evaluation { score, signature: metric.signature(sets.len()), sentences })
}
