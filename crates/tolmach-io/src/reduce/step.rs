//! The work that is done on each shard.

use std::sync::Arc;

use serde::Serialize;
use tolmach_core::{Merge, Monitor, merge_all};

use super::value::Value;
use crate::Error;

/// Shards with their keys, read one at a time.
pub type Inputs<'a, T> = &'a mut dyn Iterator<Item = Result<(usize, Arc<T>), Error>>;

/// A function of one shard, together with its parameters, which are sent to a cluster's workers.
///
/// A shard may be worked on more than once, and must then give the same output.
pub trait Step: Serialize {
    /// What a shard holds.
    type Input: Value;
    /// What one shard gives.
    type Output;
    /// Why it may fail.
    type Error: From<Error> + std::error::Error + Send + Sync + 'static;

    /// Works on a shard. Its `key` is the number of its first sentence in the corpus as that was first
    /// cut, or after a shuffle its own number.
    ///
    /// # Errors
    /// As the step defines.
    fn run(
        &self,
        key: usize,
        shard: Arc<Self::Input>,
        monitor: &Monitor,
    ) -> Result<Self::Output, Self::Error>;

    /// The merged outputs of some shards, or `None` if there are none. A step whose output is large can
    /// instead add them all into one.
    ///
    /// # Errors
    /// If a shard cannot be read, or as for [`run`](Self::run).
    fn run_on_all(
        &self,
        shards: Inputs<'_, Self::Input>,
        monitor: &Monitor,
    ) -> Result<Option<Self::Output>, Self::Error>
    where
        Self::Output: Merge,
    {
        merge_all(shards.map(|shard| {
            let (key, shard) = shard?;
            self.run(key, shard, monitor)
        }))
    }
}
