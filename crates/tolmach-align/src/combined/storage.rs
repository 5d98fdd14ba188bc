//! A combined aligner as one file, which names its similarity but does not hold it.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::WordSimilarity;
use tolmach_io::{ModelFile, ModelWriter};

use super::CombinedAligner;
use crate::logistic::Logistic;
use crate::{Aligner, Error};

const DESCRIPTION: &str = "combination";

#[derive(Serialize, Deserialize)]
struct Description {
    similarity: Option<String>,
    weights: Option<Vec<f64>>,
}

impl CombinedAligner {
    /// The [`ModelFile::kind`] of a saved combined aligner.
    pub const KIND: &str = "combined aligner";

    /// Opens a saved combined aligner, with the similarity that it was saved with, if any.
    ///
    /// # Errors
    /// If the file cannot be read, is damaged or holds something else; [`Error::Similarity`] if
    /// `similarity` is not the one that it needs.
    pub fn open(
        path: impl AsRef<Path>,
        similarity: Option<Arc<dyn WordSimilarity>>,
    ) -> Result<Self, Error> {
        Self::from_file(&ModelFile::open(path)?, similarity)
    }

    /// The same, from a file that is already open.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_file(
        file: &ModelFile,
        similarity: Option<Arc<dyn WordSimilarity>>,
    ) -> Result<Self, Error> {
        file.expect_kind(Self::KIND)?;
        let Description { similarity: needed, weights } = file.value(DESCRIPTION)?;
        let given = similarity.as_ref().map(|similarity| similarity.name());
        if given != needed {
            return Err(Error::Similarity { needed, given });
        }
        let classifier = |weights: Vec<f64>| match weights.as_slice().try_into() {
            Ok(own) if weights.iter().all(|weight| weight.is_finite()) => {
                Ok(Logistic { weights: own })
            }
            _ => Err(file.invalid(DESCRIPTION)),
        };
        let classifier = weights.map(classifier).transpose()?;
        Ok(Self { classifier, similarity, ..Self::new(Aligner::read_from(file, Aligner::KIND)?)? })
    }

    /// The [name](WordSimilarity::name) of the similarity that a saved combined aligner needs.
    ///
    /// # Errors
    /// If the file holds something else, or is malformed.
    pub fn similarity_of(file: &ModelFile) -> Result<Option<String>, Error> {
        file.expect_kind(Self::KIND)?;
        Ok(file.value::<Description>(DESCRIPTION)?.similarity)
    }

    /// Saves the aligner. If that fails, whatever was at `path` is left as it was.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Ok(self.writer().save(path)?)
    }

    /// The bytes that [`save`](Self::save) writes.
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.writer().to_bytes()
    }

    fn writer(&self) -> ModelWriter<'_> {
        let description = Description {
            similarity: self.similarity.as_ref().map(|similarity| similarity.name()),
            weights: self.classifier.as_ref().map(|classifier| classifier.weights.to_vec()),
        };
        let mut writer = ModelWriter::new(Self::KIND);
        writer.value(DESCRIPTION, &description);
        self.aligner.write_to(&mut writer, Aligner::KIND);
        writer
    }
}
