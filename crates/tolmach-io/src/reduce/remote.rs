//! The two ends of a cluster: shards as its driver sees them, and steps as its workers run them.

use std::any::type_name;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use tolmach_core::{Merge, Monitor};

use super::step::{Inputs, Step};
use super::value::{Value, frame, take_frame};
use crate::Error;

/// A shard's key, and its bytes.
type Encoded = (usize, Vec<u8>);
type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Shards on a cluster, as keys with bytes. A worker runs a task by [`Steps::open`].
///
/// A cluster's own errors become [`Error::shard`].
#[expect(clippy::missing_errors_doc, reason = "they are the cluster's")]
pub trait RemoteShards: Send + Sync {
    /// The shards that the task gives for these. They may be used many times.
    fn map(&self, task: Task) -> Result<Arc<dyn RemoteShards>, Error>;

    /// The task gives each of these a piece for each key below `parts`. A new shard has one of those
    /// keys, and the bytes of all its pieces, end to end in any order.
    fn shuffle(&self, task: Task, parts: usize) -> Result<Arc<dyn RemoteShards>, Error>;

    /// The task gives one value for any group of these. This is all those values, joined by
    /// [`Steps::merge`].
    fn reduce(&self, task: Task) -> Result<Vec<u8>, Error>;

    /// The shards, one at a time in order of key.
    fn read(&self) -> Result<Box<dyn Iterator<Item = Result<Encoded, Error>>>, Error>;
}

/// A step as it is sent to workers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Task {
    /// The step's type, and the release that it is from.
    pub name: String,
    /// Its parameters, which may be as large as a model.
    pub parameters: Vec<u8>,
}

impl Task {
    pub(super) fn of<S: Step>(step: &S) -> Result<Self, Error> {
        Ok(Self { name: name_of::<S>(), parameters: frame(step)? })
    }
}

fn name_of<S>() -> String {
    format!("{} {}", type_name::<S>(), env!("CARGO_PKG_VERSION"))
}

type EncodedInputs<'a> = &'a mut dyn Iterator<Item = Result<Encoded, Error>>;
type Run = dyn Fn(EncodedInputs<'_>, &Monitor) -> Result<Vec<Encoded>, Failure> + Send + Sync;
type RunStep<S> = fn(&S, Inputs<'_, <S as Step>::Input>, &Monitor) -> Result<Vec<Encoded>, Failure>;
type Open = dyn Fn(&[u8]) -> Result<Worker, Error> + Send + Sync;
type MergeBytes = fn(&[u8], &[u8]) -> Result<Vec<u8>, Error>;

/// A task that is ready to run.
pub struct Worker(Box<Run>);

impl Worker {
    /// Runs it on some shards. A task of a reduction gives one output, and the others give those of each
    /// shard in turn.
    ///
    /// # Errors
    /// If a shard is damaged, or the step fails.
    pub fn run(
        &self,
        shards: impl IntoIterator<Item = Result<Encoded, Error>>,
        monitor: &Monitor,
    ) -> Result<Vec<Encoded>, Error> {
        self.0(&mut shards.into_iter(), monitor).map_err(Error::shard)
    }
}

/// The steps that a worker can run, by name.
#[derive(Default)]
pub struct Steps {
    openers: BTreeMap<String, Box<Open>>,
    mergers: BTreeMap<String, MergeBytes>,
}

impl Steps {
    /// Adds a step for [`Shards::map`](super::Shards::map).
    pub fn add_map<S>(&mut self)
    where
        S: Step<Output: Value> + DeserializeOwned + Send + Sync + 'static,
    {
        self.add::<S>(Ok, |step, shards, monitor| {
            let output = |(key, shard)| Ok((key, step.run(key, shard, monitor)?.encode()?));
            shards.map(|shard| output(shard?)).collect()
        });
    }

    /// Adds a step for [`Shards::reduce`](super::Shards::reduce).
    pub fn add_reduce<S>(&mut self)
    where
        S: Step<Output: Value + Merge> + DeserializeOwned + Send + Sync + 'static,
    {
        self.mergers.insert(name_of::<S>(), |first, second| {
            let mut merged = S::Output::decode(first)?;
            merged.merge(Value::decode(second)?);
            merged.encode()
        });
        self.add::<S>(Ok, |step, shards, monitor| {
            let merged = step.run_on_all(shards, monitor)?.map(|merged| merged.encode());
            Ok(Vec::from_iter(merged.transpose()?.map(|bytes| (0, bytes))))
        });
    }

    /// Adds a step for [`Shards::shuffle`](super::Shards::shuffle). `complete` gives it anything that
    /// could not be sent, and is otherwise `Ok`.
    pub fn add_shuffle<S, Piece: Value>(
        &mut self,
        complete: impl Fn(S) -> Result<S, Error> + Send + Sync + 'static,
    ) where
        S: Step<Output = Vec<Piece>> + DeserializeOwned + Send + Sync + 'static,
    {
        self.add::<S>(complete, |step, shards, monitor| {
            let mut outputs = Vec::new();
            for shard in shards {
                let (key, shard) = shard?;
                for (part, piece) in step.run(key, shard, monitor)?.into_iter().enumerate() {
                    outputs.push((part, piece.encode()?));
                }
            }
            Ok(outputs)
        });
    }

    fn add<S: Step + DeserializeOwned + Send + Sync + 'static>(
        &mut self,
        complete: impl Fn(S) -> Result<S, Error> + Send + Sync + 'static,
        run: RunStep<S>,
    ) {
        let open = move |mut parameters: &[u8]| {
            let step = complete(take_frame(&mut parameters)?)?;
            let decode = |(key, bytes): Encoded| Ok((key, Arc::new(Value::decode(&bytes)?)));
            Ok(Worker(Box::new(move |shards, monitor| {
                run(&step, &mut shards.map(|shard| decode(shard?)), monitor)
            })))
        };
        self.openers.insert(name_of::<S>(), Box::new(open));
    }

    /// Prepares the [`Task`] that has this name and these parameters.
    ///
    /// # Errors
    /// If it is not among these steps, or its parameters are damaged.
    pub fn open(&self, name: &str, parameters: &[u8]) -> Result<Worker, Error> {
        self.openers.get(name).ok_or_else(|| unknown(name))?(parameters)
    }

    /// Merges two outputs of the reduction that has this name.
    ///
    /// # Errors
    /// If it is not among these steps, or an output is damaged.
    pub fn merge(&self, name: &str, first: &[u8], second: &[u8]) -> Result<Vec<u8>, Error> {
        self.mergers.get(name).ok_or_else(|| unknown(name))?(first, second)
    }
}

fn unknown(name: &str) -> Error {
    Error::shard(format!(
        "this worker has no step `{name}`\n  Install the same build of Tolmach on every machine."
    ))
}

impl fmt::Debug for Steps {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self.openers.keys()).finish()
    }
}

impl fmt::Debug for Worker {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Worker").finish_non_exhaustive()
    }
}
