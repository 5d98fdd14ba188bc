//! Temporary files that are removed unless they are renamed.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

/// How many random names to try before giving up.
const ATTEMPTS: usize = 100;

/// The path of a temporary file. Dropping it removes the file.
pub(crate) struct TemporaryPath(Option<PathBuf>);

impl TemporaryPath {
    /// Calls `create` with an unused path in `folder`. `create` must fail if the path exists.
    pub(crate) fn create<T>(
        folder: &Path,
        create: impl Fn(&Path) -> io::Result<T>,
    ) -> io::Result<(T, Self)> {
        for attempt in 0..ATTEMPTS {
            let random = RandomState::new().hash_one(attempt);
            let path = folder.join(format!(".tolmach-{random:016x}"));
            match create(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                result => return result.map(|created| (created, Self(Some(path)))),
            }
        }
        Err(io::ErrorKind::AlreadyExists.into())
    }

    /// Atomically replaces `destination` with the file.
    pub(crate) fn rename(mut self, destination: &Path) -> io::Result<()> {
        self.0.iter().try_for_each(|path| fs::rename(path, destination))?;
        self.0 = None;
        Ok(())
    }
}

impl Drop for TemporaryPath {
    fn drop(&mut self) {
        if let Some(path) = &self.0 {
            // A destructor cannot report the error.
            let _ = fs::remove_file(path);
        }
    }
}

/// A private read-write file in `folder` that disappears when it is closed.
pub(crate) fn scratch_file(folder: &Path) -> io::Result<File> {
    const OWNER_ONLY: u32 = 0o600;
    if let Some(file) = unnamed::create(folder, OWNER_ONLY) {
        return Ok(file);
    }
    let mut options = OpenOptions::new();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, OWNER_ONLY);
    // The name is removed at once; the open file stays usable.
    TemporaryPath::create(folder, |path| options.open(path)).map(|(file, _)| file)
}

/// Linux's `O_TMPFILE`: files that have no name until they are linked.
#[cfg(all(target_os = "linux", feature = "tmpfile"))]
pub(crate) mod unnamed {
    use std::os::fd::AsRawFd;
    use std::{fs::File, io, path::Path, path::PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    pub(crate) fn create(folder: &Path, mode: u32) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(mode)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub(crate) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(all(target_os = "linux", feature = "tmpfile")))]
pub(crate) mod unnamed {
    use std::{fs::File, io, path::Path};

    pub(crate) fn create(_: &Path, _: u32) -> Option<File> {
        None
    }

    pub(crate) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
