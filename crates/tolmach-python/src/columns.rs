//! Columns of strings in Arrow's layout, so that a whole batch of rows crosses to Rust and back at once.

use std::borrow::Cow;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use tolmach::core::BlankTokenizer;
use tolmach::corpus::ParallelCorpus;
use tolmach::io::ReadSettings;
use tolmach::reduce::Value;

use crate::errors::Result;
use crate::running::run;

/// The offset at which each string starts and the last one ends, in 64 bits; and their bytes.
#[derive(FromPyObject)]
pub(crate) struct Column(PyBackedBytes, PyBackedBytes);

/// The same, for Python.
pub(crate) type NewColumn = (Vec<u8>, Vec<u8>);

impl Column {
    /// A string that is longer than a file's line may be is taken as empty, and invalid UTF-8 is replaced.
    pub(crate) fn strings(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let offsets =
            self.0.as_chunks().0.iter().map(|&offset| u64::from_ne_bytes(offset) as usize);
        let limit = max_line_bytes();
        offsets.clone().zip(offsets.skip(1)).map(move |(start, end)| {
            let bytes = self.1.get(start..end).filter(|bytes| bytes.len() <= limit);
            String::from_utf8_lossy(bytes.unwrap_or_default())
        })
    }
}

pub(crate) fn max_line_bytes() -> usize {
    ReadSettings::default().max_line_bytes
}

pub(crate) fn column_of(strings: impl IntoIterator<Item = String>) -> NewColumn {
    let (mut offsets, mut bytes) = (Vec::from(0_u64.to_ne_bytes()), Vec::new());
    for string in strings {
        bytes.extend_from_slice(string.as_bytes());
        offsets.extend((bytes.len() as u64).to_ne_bytes());
    }
    (offsets, bytes)
}

/// Each batch is a source and a target column.
pub(crate) fn corpus_of(batches: &[[Column; 2]]) -> ParallelCorpus {
    ParallelCorpus::from_pairs(
        batches.iter().flat_map(|[source, target]| source.strings().zip(target.strings())),
    )
}

/// A shard for an aligner if the text is `tokenized`, and otherwise for a trainer.
#[pyfunction]
pub(crate) fn make_shard(
    py: Python<'_>,
    batches: Vec<[Column; 2]>,
    tokenized: bool,
) -> Result<Vec<u8>> {
    run(py, &None, |_| {
        let corpus = corpus_of(&batches);
        Ok(if tokenized { corpus.tokenize(&BlankTokenizer).encode() } else { corpus.encode() }?)
    })
}
