//! Keeping what each stage has finished, so that work that is killed can resume.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::value::{fingerprint, frame, take_frame};
use crate::spill::HAS_FILES;
use crate::{Array, Column, Error, ModelFile, ModelWriter, OutputFile, Spill};

const EXTENSION: &str = "tolmach-checkpoint";

/// A folder for the checkpoints of one job at a time. The default has none, and keeps nothing.
///
/// A checkpoint has a name, and is used only if it was made from the same inputs by the same release.
#[derive(Clone, Debug, Default)]
pub struct Checkpoints(Option<PathBuf>);

impl Checkpoints {
    /// Keeps them in `folder`, which is made when the first one is saved.
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self(Some(folder.into()))
    }

    /// The folder, if there is one.
    #[inline(always)]
    #[must_use]
    pub fn folder(&self) -> Option<&Path> {
        self.0.as_deref().filter(|_| HAS_FILES)
    }

    /// Saves `value` atomically, in place of any other checkpoint of this name.
    ///
    /// # Errors
    /// If the folder cannot be written.
    pub fn save(
        &self,
        name: &str,
        inputs: &impl Serialize,
        value: &impl Serialize,
    ) -> Result<(), Error> {
        self.write(name, inputs, &|file| file.write(&frame(value)?))
    }

    /// The same for a model, which is not copied in memory.
    ///
    /// # Errors
    /// If the folder cannot be written.
    pub fn save_model(
        &self,
        name: &str,
        inputs: &impl Serialize,
        model: &ModelWriter<'_>,
    ) -> Result<(), Error> {
        self.write(name, inputs, &|file| model.emit(|bytes| file.write(bytes)))
    }

    fn write(
        &self,
        name: &str,
        inputs: &impl Serialize,
        content: &dyn Fn(&mut OutputFile) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some(folder) = self.folder() else { return Ok(()) };
        fs::create_dir_all(folder).map_err(|cause| unwritable(folder, cause))?;
        let mut file = OutputFile::create(folder.join(name).with_extension(EXTENSION))?;
        file.write(&label(inputs)?)?;
        content(&mut file)?;
        file.commit()
    }

    /// What was saved with this name and these inputs, unless it is missing or damaged.
    pub fn load<T: DeserializeOwned>(&self, name: &str, inputs: &impl Serialize) -> Option<T> {
        take_frame(&mut &self.content(name, inputs)?[..]).ok()
    }

    /// The same for a model. It is opened from a copy that may `spill`, so that the checkpoint can be
    /// removed while the model is in use.
    pub fn load_model(
        &self,
        name: &str,
        inputs: &impl Serialize,
        spill: &Spill,
    ) -> Option<ModelFile> {
        let mut copy = Column::new(spill);
        copy.append(&self.content(name, inputs)?).ok()?;
        ModelFile::from_array(copy.into_array().ok()?).ok().filter(|file| file.verify().is_ok())
    }

    fn content(&self, name: &str, inputs: &impl Serialize) -> Option<Array<u8>> {
        let file = File::open(self.folder()?.join(name).with_extension(EXTENSION)).ok()?;
        let (bytes, label) = (Array::map(&file).ok()?, label(inputs).ok()?);
        bytes.cast(label.len()..bytes.len()).filter(|_| bytes.starts_with(&label))
    }

    /// Removes all the checkpoints, and then the folder if nothing else is in it.
    ///
    /// # Errors
    /// If a checkpoint cannot be removed.
    pub fn clear(&self) -> Result<(), Error> {
        let Some(folder) = self.folder() else { return Ok(()) };
        for path in fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
            if path.extension().is_some_and(|extension| extension == EXTENSION) {
                fs::remove_file(&path).map_err(|cause| unwritable(&path, cause))?;
            }
        }
        // This fails if the folder has other files, which are the user's.
        let _ = fs::remove_dir(folder);
        Ok(())
    }
}

fn label(inputs: &impl Serialize) -> Result<[u8; 8], Error> {
    fingerprint(&(env!("CARGO_PKG_VERSION"), inputs)).map(u64::to_le_bytes)
}

fn unwritable(path: &Path, cause: std::io::Error) -> Error {
    Error::Write { file: path.display().to_string(), cause }
}
