//! A new file in the folder of the one that it is to replace.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::temporary::{TemporaryPath, unnamed};

pub(super) struct Pending {
    destination: PathBuf,
    /// Only where the system cannot make a file without a name.
    temporary: Option<TemporaryPath>,
}

impl Pending {
    pub(super) fn begin(destination: PathBuf) -> io::Result<(File, Self)> {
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

    pub(super) fn finish(self, file: &File) -> io::Result<()> {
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
        temporary.rename(&self.destination)?;
        // The new name survives a power cut only once the folder is flushed. Windows and some file
        // systems cannot do that, and the file is in place either way.
        let _ = File::open(folder_of(&self.destination)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new("."))
}
