//! Either kind of aligner, for a program that lets its user choose.

use std::path::Path;
use std::sync::Arc;

use tolmach_core::{Bitext, GoldAlignment, Monitor, ScoredLink, WordAligner, WordSimilarity};
use tolmach_io::ModelFile;

use crate::{Aligner, CombinedAligner, Error, LinkSettings};

/// An aligner that may have an encoder, or be fitted to reference links.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyAligner {
    /// It has neither.
    Plain(Box<Aligner>),
    /// It has one or both.
    Combined(Box<CombinedAligner>),
}

impl From<Aligner> for AnyAligner {
    fn from(aligner: Aligner) -> Self {
        Self::Plain(aligner.into())
    }
}

impl AnyAligner {
    /// `aligner`, guided by `similarity` if there is one.
    ///
    /// # Errors
    /// As for [`CombinedAligner::new`], if there is.
    pub fn new(
        aligner: Aligner,
        similarity: Option<Arc<dyn WordSimilarity>>,
    ) -> Result<Self, Error> {
        let Some(similarity) = similarity else { return Ok(aligner.into()) };
        Ok(Self::Combined(CombinedAligner::new(aligner)?.with_similarity(similarity).into()))
    }

    /// The aligner of either kind in a file. A plain one takes any `similarity`.
    ///
    /// # Errors
    /// As for [`new`](Self::new) and [`CombinedAligner::from_file`].
    pub fn from_file(
        file: &ModelFile,
        similarity: Option<Arc<dyn WordSimilarity>>,
    ) -> Result<Self, Error> {
        if file.kind() == CombinedAligner::KIND {
            return Ok(Self::Combined(CombinedAligner::from_file(file, similarity)?.into()));
        }
        Self::new(Aligner::from_file(file)?, similarity)
    }

    /// The same aligner, [fitted](CombinedAligner::fitted) to reference links.
    ///
    /// # Errors
    /// As for [`CombinedAligner::new`] and [`CombinedAligner::fitted`].
    pub fn fitted(
        self,
        pairs: &Bitext,
        gold: &[GoldAlignment],
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let combined = match self {
            Self::Plain(aligner) => CombinedAligner::new(*aligner)?,
            Self::Combined(combined) => *combined,
        };
        Ok(Self::Combined(combined.fitted(pairs, gold, monitor)?.into()))
    }

    /// What it learned from the corpus, without any encoder or classifier.
    #[must_use]
    pub fn plain(&self) -> &Aligner {
        match self {
            Self::Plain(aligner) => aligner,
            Self::Combined(combined) => combined.aligner(),
        }
    }

    /// Changes how it chooses links.
    ///
    /// # Errors
    /// If the settings are invalid, or do not suit this aligner.
    pub fn set_link_settings(&mut self, links: LinkSettings) -> Result<(), Error> {
        match self {
            Self::Plain(aligner) => aligner.set_link_settings(links),
            Self::Combined(combined) => combined.set_link_settings(links),
        }
    }

    /// Saves it in one file.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        match self {
            Self::Plain(aligner) => aligner.save(path),
            Self::Combined(combined) => combined.save(path),
        }
    }

    /// The bytes that [`save`](Self::save) writes.
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        match self {
            Self::Plain(aligner) => aligner.to_bytes(),
            Self::Combined(combined) => combined.to_bytes(),
        }
    }

    /// As [`Aligner::scored_batches`].
    #[must_use]
    pub fn scored_batches<'a>(
        &'a self,
        bitext: &'a Bitext,
    ) -> Box<dyn Iterator<Item = Vec<Vec<ScoredLink>>> + 'a> {
        match self {
            Self::Plain(aligner) => Box::new(aligner.scored_batches(bitext)),
            Self::Combined(combined) => Box::new(combined.scored_batches(bitext)),
        }
    }

    /// As [`Aligner::posteriors`].
    #[cfg(feature = "ndarray")]
    #[must_use]
    pub fn posteriors(&self, source: &[&str], target: &[&str]) -> ndarray::Array2<f32> {
        match self {
            Self::Plain(aligner) => aligner.posteriors(source, target),
            Self::Combined(combined) => combined.posteriors(source, target),
        }
    }
}

impl WordAligner for AnyAligner {
    fn scored_links(&self, source: &[&str], target: &[&str]) -> Vec<ScoredLink> {
        match self {
            Self::Plain(aligner) => aligner.scored_links(source, target),
            Self::Combined(combined) => combined.scored_links(source, target),
        }
    }
}
