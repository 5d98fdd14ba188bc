//! Why an encoder cannot be opened.

use std::fmt::Display;
use std::path::{Path, PathBuf};

/// An encoder that cannot be found, downloaded or read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// One of the model's files is missing, malformed, or of a kind that is not supported.
    #[error(
        "{}: {problem}\n  An encoder is a folder with the config.json, tokenizer.json and \
         model.safetensors of a BERT or XLM-R model.",
        path.display()
    )]
    Model {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        problem: String,
    },

    /// A setting is out of its range.
    #[error("{0}")]
    Settings(String),

    /// The hub does not have the model, or cannot be reached.
    #[error(
        "cannot download {name}: {problem}\n  Give a model's name as owner/model, or a folder that holds it."
    )]
    Download {
        /// The model's name.
        name: String,
        /// What went wrong.
        problem: String,
    },

    /// The cache cannot be written.
    #[error(transparent)]
    Io(#[from] tolmach_io::Error),

    /// The monitor cancelled the download.
    #[error(transparent)]
    Cancelled(#[from] tolmach_core::Cancelled),
}

impl Error {
    pub(crate) fn model(path: &Path, problem: impl Display) -> Self {
        Self::Model { path: path.to_owned(), problem: problem.to_string() }
    }
}
