//! Keeping the components of each finished stage on disk: to free memory, and to resume after a kill.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Alignment, Event, LinkedBitext, Monitor};
use tolmach_corpus::ParallelCorpus;
use tolmach_io::Spill;
use tolmach_io::reduce::{
    Checkpoints, Step, fingerprint, mixed_hash, pair_hashes, sentence_hashes,
};

use super::trainer::Trainer;
use crate::Error;
use crate::builtin::names;
use crate::component::{TrainingContext, add_saved, writer_of};

/// Finished components stay in memory up to this share of the budget.
const FINISHED_SHARE: usize = 64;

pub(super) struct Stages {
    checkpoints: Checkpoints,
    /// The fingerprint of all that the built-in components learn from.
    inputs: u64,
    /// Under a budget, the room for finished components.
    finished: Option<Spill>,
}

impl Trainer {
    pub(super) fn stages(
        &self,
        context: &TrainingContext<'_>,
        held: Option<&ParallelCorpus>,
    ) -> Result<Stages, Error> {
        let (budget, folder) =
            (context.settings().budget(), &context.settings().phrases.spill_folder);
        let finished = budget.filter(|_| context.data.corpus.pairs.count() > 1);
        let finished =
            finished.map(|budget| Spill::past_in(budget / FINISHED_SHARE, folder.clone()));
        // There is no telling whether outside code has changed.
        let is_built_in = self.custom.statistics.is_empty() && self.custom.phrase_table.is_none();
        if self.checkpoints.folder().is_none() || !is_built_in {
            return Ok(Stages { checkpoints: Checkpoints::default(), inputs: 0, finished });
        }
        let mut settings = context.settings().clone();
        (settings.memory, settings.aligner.memory, settings.channel.memory) = (None, None, None);
        (settings.phrases.memory, settings.phrases.spill_folder) = (None, None);
        let shards = context.data.corpus.linked().reduce(&HashLinkedPairs, &self.monitor)?;
        let pairs = shards.into_values().fold(RunHash::EMPTY, RunHash::then);
        let mut more_target = 0;
        context.data.corpus.more_target.clone().for_each(|_, text| {
            more_target = sentence_hashes(&text).into_iter().fold(more_target, mixed_hash);
            Ok::<(), Error>(())
        })?;
        let inputs = fingerprint(&(pairs, settings, context.tags(), more_target, held))?;
        Ok(Stages { checkpoints: self.checkpoints.clone(), inputs, finished })
    }
}

impl Stages {
    /// Adds the components that `learn` adds, or those that it added in an earlier run.
    pub(super) fn run(
        &self,
        name: &str,
        context: &mut TrainingContext<'_>,
        learn: &dyn Fn(&mut TrainingContext<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let spill = &self.finished.clone().unwrap_or_else(Spill::never);
        if let Some(folder) = self.checkpoints.folder()
            && let Some(file) = self.checkpoints.load_model(name, &self.inputs, spill)
        {
            if name == names::PHRASES {
                let message = format!("Resuming with the finished stages in {}", folder.display());
                context.monitor().report(Event::Summary(&message));
            }
            return add_saved(&file, &mut context.data.parts);
        }
        let earlier = context.data.parts.list().len();
        learn(context)?;
        let parts = &mut context.data.parts;
        // WebAssembly has no files, and testing for it keeps this out of its module.
        if cfg!(target_family = "wasm")
            || self.checkpoints.folder().is_none() && self.finished.is_none()
        {
            return Ok(());
        }
        let writer = writer_of(&parts.list()[earlier..])?;
        self.checkpoints.save_model(name, &self.inputs, &writer)?;
        if self.finished.is_some() {
            let file = writer.to_file(spill)?;
            parts.truncate(earlier)?;
            add_saved(&file, parts)?;
        }
        Ok(())
    }
}

/// Gives a hash of the pairs and their links in order, whatever the shards are.
#[derive(Serialize, Deserialize)]
pub(super) struct HashLinkedPairs;

impl Step for HashLinkedPairs {
    type Input = LinkedBitext;
    type Output = BTreeMap<usize, RunHash>;
    type Error = Error;

    fn run(
        &self,
        key: usize,
        shard: Arc<LinkedBitext>,
        _: &Monitor,
    ) -> Result<Self::Output, Error> {
        let with_links = |(hash, links): (u64, &Alignment)| {
            links
                .iter()
                .flat_map(|link| [link.source(), link.target()])
                .fold(hash, |hash, at| mixed_hash(hash, at as u64))
        };
        let hashes = pair_hashes(shard.bitext()).into_iter().zip(shard.links()).map(with_links);
        Ok([(key, hashes.map(|hash| RunHash(hash, BASE)).fold(RunHash::EMPTY, RunHash::then))]
            .into())
    }
}

const BASE: u64 = 0x9E37_79B9_7F4A_7C15;

/// A polynomial hash of a run of pairs, and [`BASE`] to the power of their number.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct RunHash(u64, u64);

impl RunHash {
    const EMPTY: Self = Self(0, 1);

    fn then(self, later: Self) -> Self {
        Self(self.0.wrapping_mul(later.1).wrapping_add(later.0), self.1.wrapping_mul(later.1))
    }
}
