//! A new file in the folder of the one that it is to replace.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::temporary::{TemporaryPath, unnamed};

pub(crate) struct Pending {
    destination: PathBuf,
    /// Only where the system cannot make a file without a name.
    temporary: Option<TemporaryPath>,
}

impl Pending {
    pub(crate) fn begin(path: &Path) -> io::Result<(File, Self)> {
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder; name a file"));
        }
        // Through a symbolic link, it is the link's target that is replaced.
        let destination = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = folder_of(&destination);
        let (file, temporary) = match unnamed::create(folder, 0o666) {
            Some(file) => (file, None),
            None => {
                let (file, name) = TemporaryPath::create(folder, |name| File::create_new(name))?;
                (file, Some(name))
            }
        };
        if let Ok(existing) = fs::metadata(&destination) {
            file.set_permissions(existing.permissions())?;
        }
        Ok((file, Self { destination, temporary }))
    }

    pub(crate) fn finish(self, file: &File) -> io::Result<()> {
        file.sync_all()?;
        // Only a rename replaces a file atomically, so an unnamed file is given a name first.
        let temporary = match self.temporary {
            Some(name) => name,
            None => {
                TemporaryPath::create(folder_of(&self.destination), |name| {
                    unnamed::link(file, name)
                })?
                .1
            }
        };
        temporary.rename(&self.destination)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new("."))
}
