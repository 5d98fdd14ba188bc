//! Sentence pairs, from the forms that Python gives them in.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use tolmach::core::{Bitext, BlankTokenizer, Monitor};
use tolmach::corpus::{CorpusSettings, Lines, PairReader, ParallelCorpus};
use tolmach::io::{LineReader, ReadSettings, Thousands};
use tolmach::reduce::{Sharding, Shards, Value};

use crate::cluster::PythonShards;
use crate::errors::{Failure, Result};
use crate::input::{Text, as_path, json, push};

type Languages = [Option<String>; 2];

/// Sentence pairs, which are read when they are needed.
#[pyclass(frozen, module = "tolmach._native")]
pub(crate) struct Corpus(Pairs);

enum Pairs {
    Sides([Text; 2]),
    File(PathBuf, CorpusSettings),
    /// Shards from `make_shard`, and their number.
    Cluster(Arc<PythonShards>, usize),
}

#[pymethods]
impl Corpus {
    /// With no `target`, `source` is a file of both sides or an iterable of pairs.
    #[new]
    fn new(source: &Bound<'_, PyAny>, target: Option<Text>, settings: &str) -> Result<Self> {
        if let Some(target) = target {
            return Ok(Self(Pairs::Sides([source.extract()?, target])));
        } else if let Some(path) = as_path(source)? {
            let settings = tolmach::overridden(&CorpusSettings::default(), &json(settings)?)?;
            return Ok(Self(Pairs::File(path, settings)));
        }
        let mut sides = [Lines::default(), Lines::default()];
        for (number, pair) in (1..).zip(source.try_iter()?) {
            let pair = pair?.extract::<Vec<Bound<'_, PyAny>>>().ok().filter(|own| own.len() == 2);
            let problem = || format!("item {number} is not a pair; give a target, or pairs of two");
            let pair = pair.ok_or_else(|| PyTypeError::new_err(problem()))?;
            sides.iter_mut().zip(&pair).try_for_each(|(side, item)| push(side, item))?;
        }
        Ok(Self(Pairs::Sides(sides.map(Text::Given))))
    }

    #[staticmethod]
    fn on_cluster(shards: Py<PyAny>, count: usize) -> Self {
        Self(Pairs::Cluster(PythonShards(shards).into(), count))
    }
}

impl Corpus {
    /// In shards, each as `convert` makes it; and its languages, if it is one file that names them.
    pub(crate) fn shards<T: Value + Default>(
        &self,
        sharding: &Sharding,
        convert: impl Fn(ParallelCorpus) -> T,
        monitor: &Monitor,
    ) -> Result<(Shards<T>, Languages)> {
        monitor.stage("Reading the corpus", 0)?;
        let reading = ReadSettings::default();
        let reader = match &self.0 {
            Pairs::Cluster(shards, count) => {
                return Ok((Shards::remote(shards.clone(), *count), [None, None]));
            }
            Pairs::File(path, own) => {
                PairReader::one_file_within(LineReader::open(path, &reading)?, own, sharding)?
            }
            Pairs::Sides([Text::File(source), Text::File(target)]) => {
                PairReader::open(source, target, &reading)?
            }
            Pairs::Sides([source, target]) => {
                let corpus = paired(&*source.lines()?, &*target.lines()?)?;
                return Ok((corpus.to_shards(sharding, convert)?, [None, None]));
            }
        };
        let report = reader.report();
        report.filter(|own| !own.skipped.is_empty()).inspect(|own| monitor.warn(&own.summary()));
        let languages = report.map(|own| own.languages.clone()).unwrap_or_default();
        Ok((reader.read_shards(sharding, convert)?, languages))
    }

    pub(crate) fn read(&self, monitor: &Monitor) -> Result<Arc<ParallelCorpus>> {
        let (shards, _) = self.shards(&Sharding::default(), |corpus| corpus, monitor)?;
        shards
            .as_whole()
            .cloned()
            .ok_or_else(|| Failure::new("these pairs must not be on a cluster"))
    }

    pub(crate) fn tokenized(&self, monitor: &Monitor) -> Result<Bitext> {
        Ok(self.read(monitor)?.tokenize(&BlankTokenizer))
    }
}

fn paired(source: &Lines, target: &Lines) -> Result<ParallelCorpus> {
    if source.len() != target.len() {
        let [source, target] = [source, target].map(|side| Thousands(side.len()));
        return Err(Failure::new(format!(
            "the source has {source} sentences but the target has {target}"
        )));
    }
    Ok(ParallelCorpus::from_pairs(source.iter().zip(target.iter())))
}
