//! With all the pairs of each source phrase together: their probabilities, and which of them to keep.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tolmach_core::{Cancelled, Monitor};
use tolmach_io::reduce::{Merged, Step};

use super::buckets::{Bucket, Buckets, Run, sorted};
use super::profile::Profile;
use super::records::{Pair, Scored, length};
use crate::selection::{Candidate, Selection};
use crate::smooth::CountsOfCounts;
use crate::{Error, Smoothing};

/// Gives runs of [`Scored`] pairs, in the order of the table.
#[derive(Serialize, Deserialize)]
pub(super) struct ScoreSources {
    pub(super) smoothing: Smoothing,
    pub(super) numbers: CountsOfCounts,
    pub(super) selection: Selection,
}

impl Step for ScoreSources {
    type Input = Merged<Buckets>;
    type Output = Vec<Run>;
    type Error = Error;

    fn run(&self, _: usize, part: Arc<Self::Input>, monitor: &Monitor) -> Result<Vec<Run>, Error> {
        let score = |task: Vec<Bucket>| {
            let mut bytes = Vec::new();
            for bucket in task {
                let mut pairs = sorted(&bucket, Pair::take, |pair| [pair.variant.source, &[]]);
                let sources = pairs.chunk_by_mut(|a, b| a.variant.source == b.variant.source);
                sources.for_each(|of_source| self.score(of_source, &mut bytes));
                monitor.check()?;
            }
            Ok::<_, Cancelled>(Run(bytes))
        };
        Ok(Arc::unwrap_or_clone(part).0.into_tasks().map(score).collect::<Result<_, _>>()?)
    }
}

impl ScoreSources {
    fn score(&self, of_source: &mut [Pair<'_>], bytes: &mut Vec<u8>) {
        if of_source.iter().all(Pair::is_rare) {
            return;
        }
        // Translations are in the order in which their targets first occur.
        of_source.sort_unstable_by_key(|pair| (pair.variant.starts[1], pair.variant.target.len()));
        let profile = Profile::of(of_source.iter().map(|pair| pair.variant.count));
        let source = profile.marginal(&self.numbers);
        let candidate = |pair: &'_ Pair<'_>| {
            let (count, target) = (pair.variant.count as f32, pair.target.marginal(&self.numbers));
            let [backward, forward] =
                self.smoothing.probabilities(count, [target, source], &self.numbers);
            (count, [backward, pair.lexical[0], forward, pair.lexical[1]])
        };
        let common =
            of_source.iter().filter(|pair| !pair.is_rare()).map(|pair| (pair, candidate(pair)));
        let mut candidates =
            Vec::from_iter(common.map(|(pair, (count, scores))| Candidate { pair, count, scores }));
        self.selection.apply(&mut candidates, length(of_source[0].variant.source));
        for Candidate { pair, scores, .. } in candidates {
            let probabilities = [scores[0], scores[2]];
            Scored { pair: *pair, probabilities, source_count: profile.count() }.push_to(bytes);
        }
    }
}
