//! What an output path leads to: a file to replace, or something to write in place.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::pending::Pending;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    /// A file that may not exist yet, after all symbolic links.
    File(PathBuf),
    /// A device or a pipe.
    Device(PathBuf),
    /// A file that is already open, such as `/dev/stdout`.
    Descriptor(PathBuf),
}

impl Destination {
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder; name a file"));
        }
        let is_device = fs::metadata(path).is_ok_and(|existing| !existing.is_file());
        let mut path = std::path::absolute(path)?;
        // Links are followed one at a time, because a descriptor is itself a link to its file.
        for _ in 0..MOST_LINKS {
            let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
            let folder = folder.unwrap_or_default();
            if folder == Path::new("/dev/fd")
                || folder.starts_with("/proc") && folder.ends_with("fd")
            {
                return Ok(Self::Descriptor(folder.join(path.file_name().unwrap_or_default())));
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder.join(target),
                Err(_) if is_device => return Ok(Self::Device(path)),
                Err(_) => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its symbolic links form a loop"))
    }

    /// The file to write, and how to put it in place if it is a new one.
    pub(super) fn open(self) -> io::Result<(File, Option<Pending>)> {
        match self {
            Self::File(path) => Pending::begin(path).map(|(file, pending)| (file, Some(pending))),
            Self::Device(path) => Ok((File::create(path)?, None)),
            Self::Descriptor(path) => Ok((open_descriptor(&path)?, None)),
        }
    }
}

/// Standard output and error are duplicated, so that whatever else writes to them goes on after us.
fn open_descriptor(path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    if path.parent() == Path::new("/dev/fd").canonicalize().ok().as_deref() {
        use std::os::fd::AsFd;
        if path.ends_with("1") {
            return io::stdout().as_fd().try_clone_to_owned().map(File::from);
        } else if path.ends_with("2") {
            return io::stderr().as_fd().try_clone_to_owned().map(File::from);
        }
    }
    File::options().append(true).open(path)
}
