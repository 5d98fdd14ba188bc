//! The translations seen so far, which stand in for the decoder while weights are sought.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use hashbrown::HashSet;
use rayon::prelude::*;
use tolmach_core::{Metric, Statistics};

/// One sentence's candidates.
#[derive(Clone, Default)]
pub(crate) struct Candidates {
    /// By tunable feature and then by candidate, so that scoring all is vector arithmetic.
    columns: Vec<Vec<f32>>,
    /// What the fixed features add to each score.
    pub(crate) offsets: Vec<f32>,
    pub(crate) statistics: Vec<Statistics>,
    seen: HashSet<u64>,
}

impl Candidates {
    /// Adds a candidate unless it is there.
    pub(crate) fn add(
        &mut self,
        words: &[String],
        features: &[f32],
        offset: f32,
        statistics: impl FnOnce() -> Statistics,
    ) {
        let bits = Vec::from_iter(features.iter().map(|value| value.to_bits()));
        if !self.seen.insert(FixedState::default().hash_one((words, bits))) {
            return;
        }
        self.columns.resize(features.len(), Vec::new());
        self.columns.iter_mut().zip(features).for_each(|(column, &value)| column.push(value));
        self.offsets.push(offset);
        self.statistics.push(statistics());
    }

    pub(crate) fn features(&self, candidate: usize) -> impl Iterator<Item = f32> {
        self.columns.iter().map(move |column| column[candidate])
    }

    /// Each candidate's model score.
    pub(crate) fn scores(&self, weights: &[f32]) -> Vec<f32> {
        self.add_products(self.offsets.clone(), weights)
    }

    /// How fast each candidate's score grows along `direction`.
    pub(crate) fn slopes(&self, direction: &[f32]) -> Vec<f32> {
        self.add_products(vec![0.0; self.offsets.len()], direction)
    }

    fn add_products(&self, mut sums: Vec<f32>, weights: &[f32]) -> Vec<f32> {
        for (column, &weight) in
            self.columns.iter().zip(weights).filter(|&(_, &weight)| weight != 0.0)
        {
            sums.iter_mut().zip(column).for_each(|(sum, value)| *sum += weight * value);
        }
        sums
    }

    /// The statistics of the candidate that `weights` pick.
    pub(crate) fn picked(&self, weights: &[f32]) -> &Statistics {
        &self.statistics[first_greatest(self.scores(weights))]
    }
}

pub(crate) fn first_greatest(values: impl IntoIterator<Item = f32>) -> usize {
    let keep = |best: (usize, f32), next: (usize, f32)| if next.1 > best.1 { next } else { best };
    values.into_iter().enumerate().fold((0, f32::NEG_INFINITY), keep).0
}

/// Every sentence has a candidate by the time that an optimiser sees the pool.
pub(crate) struct Pool<'a> {
    pub(crate) metric: &'a dyn Metric,
    pub(crate) sentences: Vec<Candidates>,
    /// Whether weights that are held fixed make the size of the others matter.
    pub(crate) is_anchored: bool,
}

impl Pool<'_> {
    /// The same preferences, at a size of 1 if size makes no difference.
    pub(crate) fn rescaled(&self, weights: &[f32]) -> Vec<f32> {
        if self.is_anchored { weights.to_vec() } else { normalized(weights) }
    }

    /// The metric's score, turned so that more is better.
    pub(crate) fn quality(&self, statistics: &Statistics) -> f64 {
        self.metric.score(statistics) * if self.metric.higher_is_better() { 1.0 } else { -1.0 }
    }

    pub(crate) fn picks(&self, weights: &[f32]) -> Vec<&Statistics> {
        self.sentences.par_iter().map(|sentence| sentence.picked(weights)).collect()
    }

    pub(crate) fn quality_of(&self, weights: &[f32]) -> f64 {
        self.quality(&self.picks(weights).into_iter().sum())
    }
}

/// The same preferences with absolute values that sum to 1, so that sizes compare.
pub(crate) fn normalized(weights: &[f32]) -> Vec<f32> {
    let size: f32 = weights.iter().map(|weight| weight.abs()).sum();
    weights.iter().map(|weight| if size > 0.0 { weight / size } else { 0.0 }).collect()
}
