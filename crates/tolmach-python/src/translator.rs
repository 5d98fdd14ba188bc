//! A trained translator.

use std::collections::BTreeMap;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use rayon::prelude::*;
use tolmach::core::Monitor;
use tolmach::document::{Document, DocumentFormat};
use tolmach::io::{LineReader, ReadSettings};
use tolmach::tune::TuningSettings;
use tolmach::{Glossary, Journal, Query};

use crate::alignment::Alignment;
use crate::columns::{Column, NewColumn, column_of};
use crate::components::Callbacks;
use crate::corpus::Corpus;
use crate::errors::{Failure, Result};
use crate::input::{Stored, Text, json};
use crate::metrics::{Metric, read_all};
use crate::running::{Progress, run, run_briefly};

/// Terms and their translations. A term with none is kept as it is.
type Terms = Vec<(String, Option<String>)>;

/// A translation's text, score, feature values and links, and the confidence of it and of its words.
type Found = (String, f32, BTreeMap<String, Vec<f32>>, Alignment, Option<(f32, Vec<f32>)>);

/// A line of up to this many bytes is translated on the calling thread.
const SHORT: usize = 2000;

#[pyclass(module = "tolmach._native")]
pub(crate) struct Translator(pub(crate) tolmach::Translator);

#[pymethods]
impl Translator {
    #[new]
    fn new(py: Python<'_>, model: Stored, callbacks: &Callbacks) -> Result<Self> {
        run(py, &None, |monitor| {
            let path = if let Stored::File(path) = &model { Some(path.clone()) } else { None };
            let own = tolmach::Translator::from_file_with(&model.open()?, &Callbacks::registry())?;
            callbacks.bind(own.components())?;
            path.map(|path| Journal::replay(path, &own, monitor)).transpose()?;
            Ok(Self(own))
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<()> {
        run(py, &None, |_| Ok(self.0.save(path)?))
    }

    fn to_bytes(&self, py: Python<'_>) -> Result<Vec<u8>> {
        run(py, &None, |_| Ok(self.0.verify().map(|()| self.0.to_bytes())?))
    }

    fn translate(
        &self,
        py: Python<'_>,
        texts: Vec<PyBackedStr>,
        terms: Terms,
        progress: Progress<'_>,
    ) -> Result<Vec<String>> {
        let glossary = self.glossary(&terms);
        let one = |text: &str, monitor: &_| {
            Ok(self.0.translate_with(text, glossary.as_ref(), monitor)?)
        };
        match &texts[..] {
            [text] if text.len() <= SHORT && !text.contains('\n') => {
                run_briefly(py, || Ok(vec![one(text, &Monitor::default())?]))
            }
            _ => run(py, &progress, |monitor| {
                monitor
                    .stage("Translating", texts.iter().map(|own| own.split('\n').count()).sum())?;
                texts.par_iter().with_max_len(1).map(|text| one(text, monitor)).collect()
            }),
        }
    }

    fn translate_column(&self, py: Python<'_>, column: Column, terms: Terms) -> Result<NewColumn> {
        let glossary = self.glossary(&terms);
        run(py, &None, |monitor| {
            let texts = Vec::from_iter(column.strings()).into_par_iter().with_max_len(1);
            let translations =
                texts.map(|text| self.0.translate_with(&text, glossary.as_ref(), monitor));
            Ok(column_of(translations.collect::<std::result::Result<Vec<_>, _>>()?))
        })
    }

    /// The lines of a text file.
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> Result<Vec<String>> {
        run_briefly(py, || Ok(LineReader::open(path, &ReadSettings::default())?.read_all()?))
    }

    fn translations(
        &self,
        py: Python<'_>,
        sentence: &str,
        count: usize,
        prefix: &str,
        terms: Terms,
    ) -> Result<Vec<Found>> {
        let query = Query::new(sentence).n_best(count).distinct(true).completing(prefix);
        let glossary = self.glossary(&terms);
        let query = glossary.iter().fold(query.with_confidence(), Query::with_glossary);
        let answer = run_briefly(py, || Ok(self.0.answer(&query)?))?;
        let mut confidence = answer.confidence.map(|own| (own.sentence, own.words));
        let found = answer.texts.into_iter().zip(&answer.translations).map(|(text, own)| {
            let features = self.0.weights().split(&own.features);
            let features = features.map(|(name, values)| (name.to_owned(), values.to_vec()));
            let links = Alignment::of(&answer.source, &own.tokens, &own.links);
            (text, own.score, features.collect(), links, confidence.take())
        });
        Ok(found.collect())
    }

    fn translate_document(
        &self,
        py: Python<'_>,
        text: &str,
        format: &str,
        terms: Terms,
        progress: Progress<'_>,
    ) -> Result<String> {
        run(py, &progress, |monitor| {
            let document = Document::parse(text, document_format(format)?)?;
            Ok(self.translated(&document, &terms, monitor)?.text().to_owned())
        })
    }

    fn translate_file(
        &self,
        py: Python<'_>,
        paths: [PathBuf; 2],
        format: Option<&str>,
        terms: Terms,
        progress: Progress<'_>,
    ) -> Result<()> {
        let [input, output] = paths;
        run(py, &progress, |monitor| {
            tolmach::io::check_writable(&output)?;
            let document = match format.map(document_format).transpose()? {
                Some(own) => {
                    Document::read(LineReader::open(input, &ReadSettings::default())?, own)?
                }
                None => Document::open(input)?,
            };
            Ok(self.translated(&document, &terms, monitor)?.save(output)?)
        })
    }

    fn learn(&self, py: Python<'_>, source: &str, target: &str) -> Result<()> {
        run_briefly(py, || Ok(self.0.learn(source, target).map(drop)?))
    }

    fn learn_all(&self, py: Python<'_>, corpus: &Corpus, progress: Progress<'_>) -> Result<usize> {
        run(py, &progress, |monitor| Ok(self.0.learn_all(&*corpus.read(monitor)?, monitor)?))
    }

    fn forget(&self, py: Python<'_>, source: &str, target: &str) -> Result<bool> {
        run_briefly(py, || Ok(self.0.forget(source, target)?))
    }

    fn learned_pairs(&self, py: Python<'_>) -> Vec<(String, String)> {
        py.detach(|| self.0.learned_pairs())
    }

    fn tune(
        &mut self,
        py: Python<'_>,
        texts: (Text, Vec<Text>),
        metric: Option<&Metric>,
        settings: &str,
        progress: Progress<'_>,
    ) -> Result<()> {
        let settings = tolmach::overridden(&TuningSettings::default(), &json(settings)?)?;
        run(py, &progress, |monitor| {
            let (source, references) = (texts.0.lines()?, read_all(&texts.1)?);
            match metric.map(|metric| metric.until_cancelled(monitor)) {
                Some(own) => self.0.tune_for(&own, &source, &references, &settings, monitor)?,
                None => self.0.tune(&source, &references, &settings, monitor)?,
            };
            Ok(())
        })
    }

    fn weights(&self) -> Vec<(&str, &[f32])> {
        self.0.weights().iter().collect()
    }

    fn set_weights(&mut self, given: BTreeMap<String, Vec<f32>>) -> Result<()> {
        let mut weights = self.0.weights().clone();
        given.into_iter().for_each(|(name, values)| weights.set(&name, values));
        Ok(self.0.set_weights(&weights)?)
    }

    fn set_search(&mut self, changes: &str) -> Result<()> {
        let search = tolmach::overridden(self.0.search_settings(), &json(changes)?)?;
        Ok(self.0.set_search_settings(&search)?)
    }

    fn languages(&self) -> (Option<&str>, Option<&str>) {
        self.0.languages().into()
    }
}

impl Translator {
    fn glossary(&self, terms: &Terms) -> Option<Glossary> {
        let mut glossary = terms.first().map(|_| Glossary::new(self.0.tokenization()))?;
        for (term, translation) in terms {
            match translation {
                Some(translation) => glossary.insert(term, translation),
                None => glossary.keep(term),
            }
        }
        Some(glossary)
    }

    fn translated(
        &self,
        document: &Document,
        terms: &Terms,
        monitor: &Monitor,
    ) -> Result<Document> {
        Ok(self.0.translate_document(document, self.glossary(terms).as_ref(), monitor)?)
    }
}

/// A format's name is also an ending of its files.
fn document_format(name: &str) -> Result<DocumentFormat> {
    DocumentFormat::of_name(&format!("document.{name}")).ok_or_else(|| {
        Failure::new(format!(
            "there is no format `{name}`; choose html, markdown, po, xliff, json, srt or vtt"
        ))
    })
}
