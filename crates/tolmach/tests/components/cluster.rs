//! A cluster of the user's own. This one has only bytes, and merges and shuffles them backwards.

use std::sync::{Arc, LazyLock};

use tolmach::Monitor;
use tolmach::io::Error;
use tolmach::reduce::{RemoteShards, Shards, Steps, Task, Value};

static STEPS: LazyLock<Steps> = LazyLock::new(tolmach::steps);

struct Cluster(Vec<(usize, Vec<u8>)>);

pub(crate) fn on_cluster<T: Value>(shards: Shards<T>) -> Shards<T> {
    let mut encoded = Vec::new();
    shards.for_each(|key, shard| shard.encode().map(|bytes| encoded.push((key, bytes)))).unwrap();
    let count = encoded.len();
    Shards::remote(Arc::new(Cluster(encoded)), count)
}

impl Cluster {
    fn run_on_each(&self, task: &Task) -> Result<Vec<(usize, Vec<u8>)>, Error> {
        let worker = STEPS.open(&task.name, &task.parameters)?;
        let each = self.0.iter().map(|shard| worker.run([Ok(shard.clone())], &Monitor::default()));
        Ok(each.collect::<Result<Vec<_>, _>>()?.concat())
    }
}

impl RemoteShards for Cluster {
    fn map(&self, task: Task) -> Result<Arc<dyn RemoteShards>, Error> {
        Ok(Arc::new(Self(self.run_on_each(&task)?)))
    }

    fn shuffle(&self, task: Task, parts: usize) -> Result<Arc<dyn RemoteShards>, Error> {
        let mut shards = Vec::from_iter((0..parts).map(|part| (part, Vec::new())));
        self.run_on_each(&task)?
            .into_iter()
            .rev()
            .for_each(|(part, piece)| shards[part].1.extend(piece));
        Ok(Arc::new(Self(shards)))
    }

    fn reduce(&self, task: Task) -> Result<Vec<u8>, Error> {
        let mut outputs = self.run_on_each(&task)?.into_iter().rev().map(|(_, bytes)| bytes);
        let last = outputs.next().unwrap();
        outputs.try_fold(last, |merged, output| STEPS.merge(&task.name, &merged, &output))
    }

    fn read(&self) -> Result<Box<dyn Iterator<Item = Result<(usize, Vec<u8>), Error>>>, Error> {
        Ok(Box::new(self.0.clone().into_iter().map(Ok)))
    }
}
