//! Scores and significance tests, by a built-in metric or by one that is written in Python.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyString;
use tolmach::core::{self, Monitor, SentenceScorer, Statistics};
use tolmach::corpus::Lines;
use tolmach::metrics::{
    Comparison, MetricSettings, NamedText, SignificanceSettings, confidence_interval, evaluate,
};

use crate::errors::{Error, Result};
use crate::input::{Text, json};
use crate::running::{call_back, run};

/// A metric with its settings.
#[pyclass(frozen, module = "tolmach._native")]
pub(crate) struct Metric(Arc<dyn core::Metric>);

#[pymethods]
impl Metric {
    #[new]
    fn new(metric: Bound<'_, PyAny>, settings: &str) -> Result<Self> {
        if let Ok(name) = metric.cast::<PyString>() {
            let settings = tolmach::overridden(&MetricSettings::default(), &json(settings)?)?;
            return Ok(Self(settings.metric(&name.to_cow()?)?.into()));
        }
        Ok(Self(Arc::new(PythonMetric {
            name: metric.getattr("name")?.extract()?,
            higher_is_better: metric.getattr("higher_is_better")?.extract()?,
            object: metric.unbind(),
        })))
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }
}

impl Metric {
    pub(crate) fn until_cancelled(&self, monitor: &Monitor) -> UntilCancelled {
        UntilCancelled(Arc::clone(&self.0), monitor.clone())
    }
}

/// A score, its signature, each sentence's score, and its confidence interval if trials are given.
type Score = (f64, String, Vec<f64>, Option<[f64; 2]>);

#[pyfunction]
pub(crate) fn score(
    py: Python<'_>,
    metric: &Metric,
    hypotheses: Text,
    references: Vec<Text>,
    by_sentence: bool,
    trials: Option<&str>,
) -> Result<Score> {
    let trials = trials.map(significance_settings).transpose()?;
    run(py, &None, |monitor| {
        let metric: &dyn core::Metric = &metric.until_cancelled(monitor);
        let (hypotheses, references) = (hypotheses.lines()?, read_all(&references)?);
        let sets = Vec::from_iter(references.iter().map(|set| Vec::from_iter(set.iter())));
        let found = evaluate(metric, &Vec::from_iter(hypotheses.iter()), &sets)?;
        let each = found.sentences.iter().filter(|_| by_sentence).map(|one| metric.score(one));
        let interval = |own| confidence_interval(|sum| metric.score(sum), &found.sentences, own);
        let interval = trials.as_ref().map(interval).transpose()?;
        Ok((found.score, found.signature.clone(), each.collect(), interval))
    })
}

/// Two scores, their difference and its two p-values.
type Figures = (f64, f64, f64, f64, f64);

/// Also gives the signature, and the interval of the difference.
#[pyfunction]
pub(crate) fn compare(
    py: Python<'_>,
    metric: &Metric,
    systems: [Text; 2],
    references: Vec<Text>,
    trials: &str,
) -> Result<(String, Figures, [f64; 2])> {
    let trials = significance_settings(trials)?;
    run(py, &None, |monitor| {
        let (systems, references) = (read_all(&systems)?, read_all(&references)?);
        let [baseline, system] = [0, 1].map(|index| NamedText::new("", systems[index].iter()));
        let references = references.iter().map(|set| NamedText::new("", set.iter()));
        let metric = metric.until_cancelled(monitor);
        let comparison = Comparison::new(baseline, [system], references, &[&metric], &trials)?;
        let verdict = &comparison.verdicts()[0];
        let (old, new) = (&verdict.baseline, &verdict.systems[0]);
        let figures =
            (old.score, new.evaluation.score, new.difference, new.p_value, new.bootstrap.p_value);
        Ok((old.signature.clone(), figures, new.bootstrap.interval))
    })
}

pub(crate) fn read_all(texts: &[Text]) -> Result<Vec<Lines>> {
    texts.iter().map(|text| Ok(text.lines()?.into_owned())).collect()
}

fn significance_settings(changes: &str) -> Result<SignificanceSettings> {
    Ok(tolmach::overridden(&SignificanceSettings::default(), &json(changes)?)?)
}

/// Scoring takes no monitor, so this metric stops it instead.
pub(crate) struct UntilCancelled(Arc<dyn core::Metric>, Monitor);

impl UntilCancelled {
    fn check(&self) {
        if let Err(cancelled) = self.1.check() {
            call_back(|_| Err(Error::new_err(cancelled.to_string())))
        }
    }
}

impl core::Metric for UntilCancelled {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn signature(&self, references: usize) -> String {
        self.0.signature(references)
    }

    fn higher_is_better(&self) -> bool {
        self.0.higher_is_better()
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        self.check();
        self.0.scorer(references)
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        self.check();
        self.0.score(statistics)
    }
}

struct PythonMetric {
    object: Py<PyAny>,
    name: String,
    higher_is_better: bool,
}

impl PythonMetric {
    fn check(&self, values: &[f64]) -> PyResult<()> {
        if values.iter().all(|value| value.is_finite()) {
            return Ok(());
        }
        Err(Error::new_err(format!(
            "the metric `{}` gave {values:?}, which is not finite",
            self.name
        )))
    }
}

impl core::Metric for PythonMetric {
    fn name(&self) -> &str {
        &self.name
    }

    fn signature(&self, references: usize) -> String {
        format!("nrefs:{references}")
    }

    fn higher_is_better(&self) -> bool {
        self.higher_is_better
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        Box::new(PythonScorer(self, references.iter().map(ToString::to_string).collect()))
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        if statistics.is_empty() {
            return 0.0;
        }
        call_back(|py| {
            let score = self.object.call_method1(py, "score", (&statistics[..],))?.extract(py)?;
            self.check(&[score]).map(|()| score)
        })
    }
}

struct PythonScorer<'a>(&'a PythonMetric, Vec<String>);

impl SentenceScorer for PythonScorer<'_> {
    fn statistics(&self, hypothesis: &str) -> Statistics {
        call_back(|py| {
            let given = self.0.object.call_method1(py, "statistics", (hypothesis, &self.1))?;
            let values: Vec<f64> = given.extract(py)?;
            self.0.check(&values).map(|()| values.into())
        })
    }
}
