//! A new file in the folder of the one that it is to replace.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

pub(crate) struct Pending {
    destination: PathBuf,
    /// Only where the system cannot make a file without a name.
    temporary: Option<TempPath>,
}

impl Pending {
    pub(crate) fn begin(path: &Path) -> io::Result<(File, Self)> {
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder; name a file"));
        }
        // Through a symbolic link, it is the link's target that is replaced.
        let destination = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let (file, temporary) = match nameless::create(folder_of(&destination)) {
            Some(file) => (file, None),
            None => {
                let (file, name) =
                    beside(&destination, |name| File::create_new(name))?.into_parts();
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
        // Only renaming replaces a file at a stroke, and that needs a name for a moment.
        let temporary = match self.temporary {
            Some(name) => name,
            None => beside(&self.destination, |name| nameless::link(file, name))?.into_temp_path(),
        };
        temporary.persist(self.destination).map_err(|failure| failure.error)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new("."))
}

fn beside<T>(path: &Path, make: impl Fn(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".tolmach-").make_in(folder_of(path), make)
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;
    use std::{fs::File, io, path::Path, path::PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::{fs::File, io, path::Path};

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
