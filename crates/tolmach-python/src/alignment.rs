//! The links of one sentence pair, with its words.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList, PyType};
use tolmach::align::Picture;
use tolmach::core::{self, Bitext, GoldAlignment, Link, ScoredLink};
use tolmach::metrics::LinkScores;

use crate::errors::{Failure, Result};
use crate::input::Text;

type Positions = (u32, u32);

/// The arguments that make an alignment again.
type Parts<'a> = (Vec<&'a str>, Vec<&'a str>, Vec<Positions>, Vec<f32>);

/// The word links of a sentence pair: `(source position, target position)`, counted from 0.
///
/// It is a collection of its links. `str` gives `0-0 1-2`, and a notebook draws it as a grid.
#[pyclass(frozen, eq, module = "tolmach")]
pub(crate) struct Alignment {
    /// Shared by a whole corpus, whose words become Python's strings only when they are asked for.
    pub(crate) bitext: Arc<Bitext>,
    pub(crate) pair: usize,
    pub(crate) links: Vec<ScoredLink>,
}

impl Alignment {
    pub(crate) fn of(source: &[String], target: &[String], links: &[Link]) -> Self {
        let links = links.iter().map(|&link| ScoredLink { link, confidence: 1.0 });
        Self::scored(source, target, links.collect())
    }

    fn scored(source: &[String], target: &[String], links: Vec<ScoredLink>) -> Self {
        let mut bitext = Bitext::default();
        bitext.push(source, target);
        Self { bitext: bitext.into(), pair: 0, links }
    }

    fn plain(&self) -> core::Alignment {
        self.links.iter().map(|scored| scored.link).collect()
    }

    fn picture(&self, draw: impl FnOnce(Picture<'_>) -> String) -> String {
        draw(Picture::new(&self.source(), &self.target(), &GoldAlignment::new(self.plain(), &[])))
    }
}

impl PartialEq for Alignment {
    fn eq(&self, other: &Self) -> bool {
        (self.source(), self.target(), self.plain())
            == (other.source(), other.target(), other.plain())
    }
}

#[pymethods]
impl Alignment {
    #[new]
    #[pyo3(signature = (source, target, links, confidences = None))]
    fn new(
        source: Vec<String>,
        target: Vec<String>,
        links: Vec<Positions>,
        confidences: Option<Vec<f32>>,
    ) -> Result<Self> {
        let confidences = confidences.unwrap_or_else(|| vec![1.0; links.len()]);
        if confidences.len() != links.len() {
            return Err(Failure::new("each link needs its own confidence"));
        }
        let link = |(source, target): Positions| Link::new(source as usize, target as usize);
        let scored = |(at, confidence)| ScoredLink { link: link(at), confidence };
        let mut links = Vec::from_iter(links.into_iter().zip(confidences).map(scored));
        links.sort_by_key(|scored| scored.link);
        links.dedup_by_key(|scored| scored.link);
        let alignment = Self::scored(&source, &target, links);
        alignment.plain().check(source.len(), target.len())?;
        Ok(alignment)
    }

    /// The source tokens.
    #[getter]
    pub(crate) fn source(&self) -> Vec<&str> {
        self.bitext.source().tokens(self.pair)
    }

    /// The target tokens.
    #[getter]
    pub(crate) fn target(&self) -> Vec<&str> {
        self.bitext.target().tokens(self.pair)
    }

    /// The links, in order.
    #[getter]
    fn links(&self) -> Vec<Positions> {
        self.links.iter().map(|own| (own.link.source() as u32, own.link.target() as u32)).collect()
    }

    /// How sure the aligner is of each link, from 0 to 1.
    #[getter]
    fn confidences(&self) -> Vec<f32> {
        self.links.iter().map(|scored| scored.confidence).collect()
    }

    /// A grid for a terminal.
    fn to_text(&self) -> String {
        self.picture(|picture| picture.to_text())
    }

    /// The grid as an SVG document.
    fn to_svg(&self) -> String {
        self.picture(|picture| picture.to_svg())
    }

    fn _repr_svg_(&self) -> String {
        self.to_svg()
    }

    fn __len__(&self) -> usize {
        self.links.len()
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyList::new(py, self.links())?.try_iter()
    }

    fn __str__(&self) -> String {
        self.plain().to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Alignment {}>", self.plain())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, Parts<'_>) {
        (py.get_type::<Self>(), (self.source(), self.target(), self.links(), self.confidences()))
    }
}

/// The error rate, the precision and the recall of links against references, both as text.
#[pyfunction]
pub(crate) fn link_scores(links: Text, gold: Text) -> Result<[f64; 3]> {
    let (links, gold) = (links.lines()?, gold.lines()?);
    if links.len() != gold.len() {
        let (links, gold) = (links.len(), gold.len());
        return Err(Failure::new(format!("there are {links} alignments but {gold} references")));
    }
    let one = |(own, gold): (&str, &str)| Ok(LinkScores::new(&own.parse()?, &gold.parse()?));
    let scores: LinkScores = links.iter().zip(gold.iter()).map(one).sum::<Result<_>>()?;
    Ok([scores.error_rate(), scores.precision(), scores.recall()])
}
