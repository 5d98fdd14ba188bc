//! Either kind of aligner that the command trains or loads.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context as _, Result};
use tolmach::align::{Aligner, CombinedAligner, Error, LinkSettings};
use tolmach::core::{Bitext, Monitor, ScoredLink, WordAligner, WordSimilarity};
use tolmach::io::ModelFile;

use super::combination::Gold;
use crate::UsageError;

pub(crate) enum AnyAligner {
    Plain(Box<Aligner>),
    Combined(Box<CombinedAligner>),
}

type Similarity = Option<Arc<dyn WordSimilarity>>;

impl AnyAligner {
    pub(super) fn new(aligner: Aligner, encoder: Similarity) -> Result<Self> {
        let Some(encoder) = encoder else { return Ok(Self::Plain(aligner.into())) };
        let combined = CombinedAligner::new(aligner).map_err(UsageError::of)?;
        Ok(Self::Combined(combined.with_similarity(encoder).into()))
    }

    pub(crate) fn open(path: &Path, encoder: Similarity) -> Result<Self> {
        let file = ModelFile::open(path)?;
        if file.kind() != CombinedAligner::KIND {
            return Self::new(Aligner::from_file(&file)?, encoder);
        }
        match CombinedAligner::from_file(&file, encoder) {
            Err(error @ Error::Similarity { .. }) => Err(UsageError::of(format!(
                "{error}\n  Run `tolmach align` with the same --encoder and --encoder-layers as when it was saved."
            )))
            .with_context(|| path.display().to_string()),
            opened => Ok(Self::Combined(opened?.into())),
        }
    }

    pub(super) fn fitted(self, gold: Option<&Gold>, monitor: &Monitor) -> Result<Self> {
        let Some(Gold(pairs, links)) = gold else { return Ok(self) };
        let combined = match self {
            Self::Plain(aligner) => CombinedAligner::new(*aligner).map_err(UsageError::of)?,
            Self::Combined(combined) => *combined,
        };
        Ok(Self::Combined(combined.fitted(pairs, links, monitor)?.into()))
    }

    /// The HMMs, without any encoder or classifier.
    pub(super) fn plain(&self) -> &Aligner {
        match self {
            Self::Plain(aligner) => aligner,
            Self::Combined(combined) => combined.aligner(),
        }
    }

    pub(super) fn set_link_settings(&mut self, links: LinkSettings) -> Result<(), Error> {
        match self {
            Self::Plain(aligner) => aligner.set_link_settings(links),
            Self::Combined(combined) => combined.set_link_settings(links),
        }
    }

    pub(super) fn save(&self, path: &Path) -> Result<(), Error> {
        match self {
            Self::Plain(aligner) => aligner.save(path),
            Self::Combined(combined) => combined.save(path),
        }
    }

    pub(super) fn scored_batches<'a>(
        &'a self,
        bitext: &'a Bitext,
    ) -> Box<dyn Iterator<Item = Vec<Vec<ScoredLink>>> + 'a> {
        match self {
            Self::Plain(aligner) => Box::new(aligner.scored_batches(bitext)),
            Self::Combined(combined) => Box::new(combined.scored_batches(bitext)),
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
