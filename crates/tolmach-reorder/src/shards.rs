//! Measuring the moves of a corpus in shards, and what a cluster's workers need.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{LinkedBitext, Monitor};
use tolmach_io::reduce::{Shards, Step, Steps};

use crate::linked::least_limit;
use crate::operations::ListOperations;
use crate::{Error, LinkedText};

/// Adds the steps of this crate.
pub fn add_steps(steps: &mut Steps) {
    steps.add_map::<ListOperations>();
    steps.add_reduce::<CountMoves>();
}

/// [`LinkedText::limit_allowing`], for a corpus in shards.
///
/// # Errors
/// [`Error::Io`] if the disk or the cluster fails.
pub fn limit_allowing(
    corpus: &Shards<LinkedBitext>,
    share: f64,
    monitor: &Monitor,
) -> Result<usize, Error> {
    Ok(least_limit(&corpus.clone().reduce(&CountMoves, monitor)?, share))
}

#[derive(Serialize, Deserialize)]
struct CountMoves;

impl Step for CountMoves {
    type Input = LinkedBitext;
    type Output = Vec<usize>;
    type Error = Error;

    fn run(&self, _: usize, shard: Arc<LinkedBitext>, _: &Monitor) -> Result<Vec<usize>, Error> {
        Ok(LinkedText::new(shard.bitext(), shard.links())?.moves_by_width())
    }
}
