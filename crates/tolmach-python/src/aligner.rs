//! Training a word aligner, and aligning with it.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyByteArray;
use tolmach::align::{AlignerSettings, AlignerTrainer, AnyAligner, DirectedAlignment};
use tolmach::core::{
    self, Bitext, BlankTokenizer, GoldAlignment, Monitor, WordSimilarity, composed, split_blanks,
};
use tolmach::encoder::{Encoder, EncoderSettings, Hub};
use tolmach::reduce::{Checkpoints, Sharding, Shards};

use crate::alignment::Alignment;
use crate::columns::{Column, NewColumn, column_of, corpus_of};
use crate::corpus::Corpus;
use crate::errors::Result;
use crate::input::{Stored, Text, json, named, sentence};
use crate::running::{Progress, run};

/// An encoder's folder or name, and how many of its layers to run.
type EncoderChoice = Option<(PathBuf, Option<usize>)>;

/// How to train an aligner.
#[derive(FromPyObject)]
pub(crate) struct Training {
    model: String,
    settings: String,
    dictionary: Option<Py<Corpus>>,
    encoder: EncoderChoice,
    /// Sentence pairs, and their reference links.
    gold: Option<(Py<Corpus>, Text)>,
    checkpoint: Option<PathBuf>,
}

impl Training {
    fn trainer(&self, monitor: &Monitor) -> Result<AlignerTrainer<'static>> {
        let dictionary = self.dictionary.as_ref().map(|own| own.get().tokenized(monitor));
        Ok(AlignerTrainer::new(self.settings()?)
            .with_monitor(monitor.clone())
            .with_checkpoints(
                self.checkpoint.as_ref().map(Checkpoints::in_folder).unwrap_or_default(),
            )
            .with_dictionary(dictionary.transpose()?.unwrap_or_default()))
    }

    fn settings(&self) -> Result<AlignerSettings> {
        let usual = AlignerSettings::for_model(named(&self.model)?);
        Ok(tolmach::overridden(&usual, &json(&self.settings)?)?)
    }

    fn sharding(&self) -> Result<Sharding> {
        Ok(Sharding::within(self.settings()?.memory, None))
    }

    fn train(&self, corpus: &Shards<Bitext>, monitor: &Monitor) -> Result<AnyAligner> {
        let read = |(pairs, links): &(Py<Corpus>, Text)| -> Result<(Bitext, Vec<GoldAlignment>)> {
            let links = links.lines()?.iter().map(|own| Ok(own.parse()?)).collect::<Result<_>>()?;
            Ok((pairs.get().tokenized(monitor)?, links))
        };
        let (trainer, gold) = (self.trainer(monitor)?, self.gold.as_ref().map(read).transpose()?);
        let gold = gold.as_ref().map(|(pairs, links)| (pairs, &links[..]));
        Ok(tolmach::train_any_aligner(
            trainer,
            corpus,
            open_encoder(&self.encoder, monitor)?,
            gold,
        )?)
    }
}

fn open_encoder(
    choice: &EncoderChoice,
    monitor: &Monitor,
) -> Result<Option<Arc<dyn WordSimilarity>>> {
    let Some((given, layers)) = choice else { return Ok(None) };
    let folder = match given.to_str() {
        Some(name) if !given.exists() => {
            Hub::from_environment(|name| std::env::var(name).ok(), std::env::home_dir())?
                .fetch(name, monitor)?
        }
        _ => given.clone(),
    };
    let mut settings = EncoderSettings::default();
    settings.layers = *layers;
    Ok(Some(Arc::new(Encoder::open(folder, &settings)?)))
}

fn align_all(aligner: &AnyAligner, bitext: Bitext, monitor: &Monitor) -> Result<Vec<Alignment>> {
    monitor.stage("Aligning words", bitext.len())?;
    let (mut all, bitext) = (Vec::with_capacity(bitext.len()), Arc::new(bitext));
    for batch in aligner.scored_batches(&bitext) {
        monitor.advance(batch.len())?;
        for links in batch {
            all.push(Alignment { bitext: Arc::clone(&bitext), pair: all.len(), links });
        }
    }
    Ok(all)
}

/// Trains on a corpus, and aligns it.
#[pyfunction]
pub(crate) fn align(
    py: Python<'_>,
    corpus: &Corpus,
    training: Training,
    progress: Progress<'_>,
) -> Result<Vec<Alignment>> {
    run(py, &progress, |monitor| {
        let bitext = corpus.tokenized(monitor)?;
        align_all(
            &training.train(&training.sharding()?.bitext(&bitext)?, monitor)?,
            bitext,
            monitor,
        )
    })
}

/// A pair's links and mean log likelihood.
type OneWay = (String, Option<f64>);

/// Trains on a corpus and on `counts` of links, and aligns each pair forward and in reverse.
#[pyfunction]
pub(crate) fn align_each_way(
    py: Python<'_>,
    corpus: &Corpus,
    training: Training,
    counts: Vec<(PyBackedStr, PyBackedStr, f32)>,
    progress: Progress<'_>,
) -> Result<Vec<[OneWay; 2]>> {
    run(py, &progress, |monitor| {
        let counts = counts.iter().map(|(source, target, count)| (&**source, &**target, *count));
        let (bitext, trainer) = (corpus.tokenized(monitor)?, training.trainer(monitor)?);
        let aligner = tolmach::train_aligner(trainer.with_link_counts(counts), &bitext)?;
        let plain = |own: DirectedAlignment| (own.links.to_string(), own.log_likelihood);
        Ok(aligner
            .align_each_way(&bitext, monitor)?
            .into_iter()
            .map(|own| own.map(plain))
            .collect())
    })
}

#[pyclass(frozen, module = "tolmach._native")]
pub(crate) struct Aligner(AnyAligner);

#[pymethods]
impl Aligner {
    #[new]
    fn new(py: Python<'_>, model: Stored, encoder: EncoderChoice) -> Result<Self> {
        run(py, &None, |monitor| {
            let file = model.open_verified()?;
            Ok(Self(AnyAligner::from_file(&file, open_encoder(&encoder, monitor)?)?))
        })
    }

    #[staticmethod]
    fn train(
        py: Python<'_>,
        corpus: &Corpus,
        training: Training,
        progress: Progress<'_>,
    ) -> Result<Self> {
        run(py, &progress, |monitor| {
            let (corpus, _) = corpus.shards(
                &training.sharding()?,
                |own| own.tokenize(&BlankTokenizer),
                monitor,
            )?;
            training.train(&corpus, monitor).map(Self)
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<()> {
        run(py, &None, |_| Ok(self.0.save(path)?))
    }

    fn to_bytes(&self, py: Python<'_>) -> Result<Vec<u8>> {
        run(py, &None, |_| Ok(self.0.to_bytes()))
    }

    fn align(
        &self,
        py: Python<'_>,
        corpus: &Corpus,
        progress: Progress<'_>,
    ) -> Result<Vec<Alignment>> {
        run(py, &progress, |monitor| align_all(&self.0, corpus.tokenized(monitor)?, monitor))
    }

    /// Each row's links, and if it is asked `with_scores`, the bytes of its confidence.
    fn align_columns(
        &self,
        py: Python<'_>,
        columns: [Column; 2],
        with_scores: bool,
    ) -> Result<(NewColumn, Vec<u8>)> {
        run(py, &None, |monitor| {
            let all = align_all(&self.0, corpus_of(&[columns]).tokenize(&BlankTokenizer), monitor)?;
            let text = |own: &Alignment| {
                core::Alignment::from_iter(own.links.iter().map(|scored| scored.link)).to_string()
            };
            let scores = all
                .iter()
                .filter(|_| with_scores)
                .flat_map(|own| self.confidence(own).to_ne_bytes());
            Ok((column_of(all.iter().map(text)), scores.collect()))
        })
    }

    /// The matrix's values as bytes, and its shape.
    fn posteriors<'py>(
        &self,
        source: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
    ) -> Result<(Bound<'py, PyByteArray>, (usize, usize))> {
        let lines = [sentence(source)?, sentence(target)?].map(|own| composed(&own).into_owned());
        let tokens = lines.each_ref().map(|line| Vec::from_iter(split_blanks(line)));
        let matrix = run(source.py(), &None, |_| Ok(self.0.posteriors(&tokens[0], &tokens[1])))?;
        let bytes = Vec::from_iter(matrix.iter().flat_map(|value| value.to_ne_bytes()));
        Ok((PyByteArray::new(source.py(), &bytes), matrix.dim()))
    }

    fn confidence(&self, alignment: &Alignment) -> f32 {
        self.0.plain().pair_confidence(&alignment.source(), &alignment.target(), &alignment.links)
    }
}
