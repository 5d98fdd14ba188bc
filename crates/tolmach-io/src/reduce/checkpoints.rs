//! Keeping what each stage has finished, so that work that is killed can resume.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::value::{fingerprint, frame, take_frame};
use crate::spill::HAS_FILES;
use crate::{Error, OutputFile};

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
        let Some(folder) = self.folder() else { return Ok(()) };
        fs::create_dir_all(folder).map_err(|cause| unwritable(folder, cause))?;
        let mut file = OutputFile::create(folder.join(name).with_extension(EXTENSION))?;
        file.write(&label(inputs)?)?;
        file.write(&frame(value)?)?;
        file.commit()
    }

    /// What was saved with this name and these inputs, unless it is missing or damaged.
    pub fn load<T: DeserializeOwned>(&self, name: &str, inputs: &impl Serialize) -> Option<T> {
        let bytes = fs::read(self.folder()?.join(name).with_extension(EXTENSION)).ok()?;
        take_frame(&mut bytes.strip_prefix(&label(inputs).ok()?)?).ok()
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
