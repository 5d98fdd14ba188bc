//! A corpus in shards, and the four things that can be done with it.

use std::fmt;
use std::sync::Arc;

use tolmach_core::{Merge, Monitor};

use super::remote::{RemoteShards, Task};
use super::step::Step;
use super::store::Store;
use super::value::{Merged, Value};
use crate::Error;
use crate::spill::HAS_FILES;

/// Each shard has a piece for each part of a shuffle, so their number grows as the square of this.
const MOST_LOCAL_PARTS: usize = 1024;

/// One or more shards, each with a key that orders it. Clones share them.
pub struct Shards<T>(Place<T>);

enum Place<T> {
    /// One shard with the key 0, which is never serialised.
    Whole(Arc<T>),
    Apart(Apart),
}

#[derive(Clone)]
enum Apart {
    Stored(Arc<Store>),
    /// With their number.
    Remote(Arc<dyn RemoteShards>, usize),
}

impl<T: Value> Shards<T> {
    /// All of a corpus as one shard, in memory.
    pub fn whole(corpus: impl Into<Arc<T>>) -> Self {
        Self(Place::Whole(corpus.into()))
    }

    /// `count` shards on a cluster, of which the first has the key 0. There must be at least one.
    pub fn remote(shards: Arc<dyn RemoteShards>, count: usize) -> Self {
        Self(Place::Apart(Apart::Remote(shards, count.max(1))))
    }

    pub(super) fn stored(store: Store) -> Self {
        Self(Place::Apart(Apart::Stored(store.into())))
    }

    /// The number of shards.
    #[must_use]
    pub fn count(&self) -> usize {
        match &self.0 {
            Place::Whole(_) => 1,
            Place::Apart(Apart::Stored(store)) => store.count(),
            Place::Apart(Apart::Remote(_, count)) => *count,
        }
    }

    /// The number of parts that a step must give to [`shuffle`](Self::shuffle).
    #[must_use]
    pub fn parts(&self) -> usize {
        if self.is_remote() { self.count() } else { self.count().min(MOST_LOCAL_PARTS) }
    }

    /// The one shard, if they are [whole](Self::whole).
    #[must_use]
    pub fn as_whole(&self) -> Option<&Arc<T>> {
        if let Place::Whole(whole) = &self.0 { Some(whole) } else { None }
    }

    /// Whether they are on a cluster.
    #[must_use]
    pub fn is_remote(&self) -> bool {
        matches!(self.0, Place::Apart(Apart::Remote(..)))
    }

    /// The outputs of `step`, as shards with the same keys.
    ///
    /// # Errors
    /// If the step, the disk or the cluster fails. A cluster may report that only when they are used.
    pub fn map<S>(self, step: &S, monitor: &Monitor) -> Result<Shards<S::Output>, S::Error>
    where
        S: Step<Input = T, Output: Value>,
    {
        match self.0 {
            Place::Whole(whole) => Ok(Shards::whole(step.run(0, whole, monitor)?)),
            Place::Apart(_) if !HAS_FILES => Err(Error::no_files().into()),
            Place::Apart(Apart::Stored(inputs)) => {
                let mut outputs = Store::new(&inputs.spill);
                for shard in inputs.shards() {
                    let (key, shard) = shard?;
                    outputs.push(key, &step.run(key, shard, monitor)?)?;
                }
                Ok(Shards::stored(outputs))
            }
            Place::Apart(Apart::Remote(inputs, count)) => {
                Ok(Shards::remote(inputs.map(Task::of(step)?)?, count))
            }
        }
    }

    /// The merged outputs of `step`.
    ///
    /// # Errors
    /// If the step, the disk or the cluster fails.
    pub fn reduce<S>(self, step: &S, monitor: &Monitor) -> Result<S::Output, S::Error>
    where
        S: Step<Input = T, Output: Value + Merge>,
    {
        match self.0 {
            Place::Whole(whole) => step.run(0, whole, monitor),
            Place::Apart(_) if !HAS_FILES => Err(Error::no_files().into()),
            Place::Apart(Apart::Stored(inputs)) => {
                let merged = step.run_on_all(&mut inputs.shards(), monitor)?;
                Ok(merged.ok_or_else(|| Error::shard("there is none"))?)
            }
            Place::Apart(Apart::Remote(inputs, _)) => {
                Ok(Value::decode(&inputs.reduce(Task::of(step)?)?)?)
            }
        }
    }

    /// `step` cuts what it finds in each shard into as many pieces as there are [parts](Self::parts).
    /// Each new shard is all the pieces of one part, merged.
    ///
    /// # Errors
    /// As for [`map`](Self::map).
    pub fn shuffle<S, Piece>(
        self,
        step: &S,
        monitor: &Monitor,
    ) -> Result<Shards<Merged<Piece>>, S::Error>
    where
        S: Step<Input = T, Output = Vec<Piece>>,
        Piece: Value,
        Merged<Piece>: Value,
    {
        let parts = self.parts();
        match self.0 {
            Place::Whole(whole) => {
                let [piece] = <[Piece; 1]>::try_from(step.run(0, whole, monitor)?)
                    .map_err(|_| Error::shard("a step cut it into the wrong number of parts"))?;
                Ok(Shards::whole(Merged(piece)))
            }
            Place::Apart(_) if !HAS_FILES => Err(Error::no_files().into()),
            Place::Apart(Apart::Stored(inputs)) => {
                let mut outputs = Store::new(&inputs.spill);
                for shard in inputs.shards() {
                    let (key, shard) = shard?;
                    let mut pieces = step.run(key, shard, monitor)?.into_iter().enumerate();
                    pieces.try_for_each(|(part, piece)| outputs.push(part, &piece))?;
                }
                Ok(Shards::stored(outputs))
            }
            Place::Apart(Apart::Remote(inputs, _)) => {
                Ok(Shards::remote(inputs.shuffle(Task::of(step)?, parts)?, parts))
            }
        }
    }

    /// Brings each shard here in turn, in order of key.
    ///
    /// # Errors
    /// If `visit`, the disk or the cluster fails.
    pub fn for_each<Failure: From<Error>>(
        self,
        mut visit: impl FnMut(usize, Arc<T>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut visit_read = |shard: Result<_, Error>| shard.map(|(key, own)| visit(key, own))?;
        match self.0 {
            Place::Whole(whole) => visit_read(Ok((0, whole))),
            Place::Apart(_) if !HAS_FILES => Err(Error::no_files().into()),
            Place::Apart(Apart::Stored(store)) => store.shards().try_for_each(visit_read),
            Place::Apart(Apart::Remote(shards, _)) => shards.read()?.try_for_each(|shard| {
                visit_read(shard.and_then(|(key, bytes)| Ok((key, T::decode(&bytes)?.into()))))
            }),
        }
    }

    /// All the shards as one, which `append` joins in order.
    ///
    /// # Errors
    /// If the disk or the cluster fails.
    pub fn gather(self, append: impl Fn(&mut T, &T)) -> Result<Arc<T>, Error>
    where
        T: Default,
    {
        if let Place::Whole(whole) = self.0 {
            return Ok(whole);
        }
        let mut all = T::default();
        self.for_each(|_, shard| {
            append(&mut all, &shard);
            Ok::<(), Error>(())
        })?;
        Ok(all.into())
    }
}

/// One empty shard.
impl<T: Value + Default> Default for Shards<T> {
    fn default() -> Self {
        Self::whole(T::default())
    }
}

impl<T> Clone for Shards<T> {
    fn clone(&self) -> Self {
        Self(match &self.0 {
            Place::Whole(whole) => Place::Whole(Arc::clone(whole)),
            Place::Apart(apart) => Place::Apart(apart.clone()),
        })
    }
}

impl<T: Value> fmt::Debug for Shards<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Shards({})", self.count())
    }
}
