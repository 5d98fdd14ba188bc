//! A cluster that Python drives: its shards as the library sees them, and the library's steps for its workers.

use std::sync::{Arc, LazyLock};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyIterator};
use tolmach::io::Error;
use tolmach::reduce::{self, RemoteShards, Steps, Task};

use crate::errors::Result;
use crate::running::{call_back, run};

static STEPS: LazyLock<Steps> = LazyLock::new(tolmach::steps);

type Remote<T> = std::result::Result<T, Error>;
type Shard = (usize, Vec<u8>);

/// An object with the methods of [`RemoteShards`].
pub(crate) struct PythonShards(pub(crate) Py<PyAny>);

impl PythonShards {
    fn derive(&self, method: &str, task: Task, parts: Option<usize>) -> Arc<dyn RemoteShards> {
        Arc::new(Self(call_back(|py| match parts {
            Some(parts) => self.0.call_method1(py, method, (sent(py, task), parts)),
            None => self.0.call_method1(py, method, (sent(py, task),)),
        })))
    }
}

impl RemoteShards for PythonShards {
    fn map(&self, task: Task) -> Remote<Arc<dyn RemoteShards>> {
        Ok(self.derive("map", task, None))
    }

    fn shuffle(&self, task: Task, parts: usize) -> Remote<Arc<dyn RemoteShards>> {
        Ok(self.derive("shuffle", task, Some(parts)))
    }

    fn reduce(&self, task: Task) -> Remote<Vec<u8>> {
        Ok(call_back(|py| {
            let merged = self.0.bind(py).call_method1("reduce", (sent(py, task),))?;
            Ok(merged.extract::<PyBackedBytes>()?.to_vec())
        }))
    }

    fn read(&self) -> Remote<Box<dyn Iterator<Item = Remote<Shard>>>> {
        let shards = call_back(|py| Ok(self.0.bind(py).call_method0("read")?.try_iter()?.unbind()));
        Ok(Box::new(pulled(shards)))
    }
}

fn sent(py: Python<'_>, task: Task) -> (String, Bound<'_, PyBytes>) {
    (task.name, PyBytes::new(py, &task.parameters))
}

/// Takes each key and its bytes from Python only when it is needed.
fn pulled(shards: Py<PyIterator>) -> impl Iterator<Item = Remote<Shard>> {
    std::iter::from_fn(move || {
        call_back(|py| {
            let next = shards.bind(py).clone().next().transpose()?;
            let next = next.map(|shard| shard.extract::<(usize, PyBackedBytes)>()).transpose()?;
            Ok(next.map(|(key, bytes)| Ok((key, bytes.to_vec()))))
        })
    })
}

#[pyclass(frozen, module = "tolmach._native")]
pub(crate) struct Worker(reduce::Worker);

#[pymethods]
impl Worker {
    #[new]
    fn new(py: Python<'_>, name: &str, parameters: &[u8]) -> Result<Self> {
        run(py, &None, |_| Ok(Self(STEPS.open(name, parameters)?)))
    }

    fn run(&self, shards: &Bound<'_, PyAny>) -> Result<Vec<Shard>> {
        let (py, shards) = (shards.py(), shards.try_iter()?.unbind());
        run(py, &None, |monitor| Ok(self.0.run(pulled(shards), monitor)?))
    }

    /// Merges two outputs of the reduction that has this name.
    #[staticmethod]
    fn merge(py: Python<'_>, name: &str, first: &[u8], second: &[u8]) -> Result<Vec<u8>> {
        run(py, &None, |_| Ok(STEPS.merge(name, first, second)?))
    }
}
