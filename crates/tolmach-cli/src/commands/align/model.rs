//! Opening a saved aligner.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context as _, Result};
use tolmach::align::{AnyAligner, Error};
use tolmach::core::WordSimilarity;
use tolmach::io::ModelFile;

use crate::UsageError;

pub(crate) fn open_aligner(
    path: &Path,
    encoder: Option<Arc<dyn WordSimilarity>>,
) -> Result<AnyAligner> {
    match AnyAligner::from_file(&ModelFile::open(path)?, encoder) {
        Err(error @ Error::Similarity { .. }) => Err(UsageError::of(format!(
            "{error}\n  Run `tolmach align` with the same --encoder and --encoder-layers as when it was saved."
        )))
        .with_context(|| path.display().to_string()),
        opened => opened.map_err(as_usage),
    }
}

/// Settings that do not suit an aligner come from flags.
pub(super) fn as_usage(error: Error) -> anyhow::Error {
    if matches!(error, Error::Settings(_)) { UsageError::of(error).into() } else { error.into() }
}
