//! The journal's file: a line of text for each batch of changes.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tolmach_io::{Error, FORMAT_VERSION};
use twox_hash::XxHash3_64;

use super::Change;

/// The first line is this and the format version.
const HEADING: &str = "tolmach journal ";

/// What a journal's file holds.
#[derive(Default)]
pub(super) struct Contents {
    pub(super) changes: Vec<Change>,
    /// The bytes of its complete lines. Whatever follows them was being written during a crash.
    length: u64,
    pub(super) is_torn: bool,
    /// Whether the last line is whole, but for its end.
    lacks_line_end: bool,
}

impl Contents {
    pub(super) fn read(mut file: &File, path: &Path) -> Result<Self, Error> {
        let (name, mut bytes) = (|| path.display().to_string(), Vec::new());
        file.read_to_end(&mut bytes).map_err(|cause| Error::Read { file: name(), cause })?;
        let (mut contents, heading) = (Self::default(), heading());
        let fault =
            |line, problem: &str| Error::Line { file: name(), line, problem: problem.to_owned() };
        if heading.trim_end().as_bytes().starts_with(&bytes) {
            return Ok(contents);
        }
        let mut lines = (1..).zip(bytes.split_inclusive(|&byte| byte == b'\n')).peekable();
        let first = lines.next().map_or(&[][..], |(_, line)| line);
        match version_in(first) {
            Some(FORMAT_VERSION) => contents.length = first.len() as u64,
            Some(version) if version > FORMAT_VERSION => {
                return Err(fault(
                    1,
                    "the journal is from a later release\n  Upgrade Tolmach to open it.",
                ));
            }
            _ => {
                return Err(fault(
                    1,
                    "this is not a journal, but has the name of one\n  Move it away.",
                ));
            }
        }
        while let Some((number, line)) = lines.next() {
            match decode(line) {
                Some(changes) => contents.changes.extend(changes),
                None if line.trim_ascii().is_empty() => {}
                None if lines.peek().is_none() => return Ok(Self { is_torn: true, ..contents }),
                None => {
                    return Err(fault(
                        number,
                        "the line is damaged\n  Delete it to go on without its changes.",
                    ));
                }
            }
            contents.length += line.len() as u64;
        }
        Ok(Self { lacks_line_end: !bytes.ends_with(b"\n"), ..contents })
    }
}

fn version_in(heading: &[u8]) -> Option<u32> {
    let heading = str::from_utf8(heading).ok()?.trim_start_matches('\u{feff}').trim();
    heading.strip_prefix(HEADING)?.parse().ok()
}

fn heading() -> String {
    format!("{HEADING}{FORMAT_VERSION}\n")
}

fn encode(changes: &[&Change]) -> io::Result<String> {
    let json = serde_json::to_string(changes)?;
    Ok(format!("{:016x} {json}\n", XxHash3_64::oneshot(json.as_bytes())))
}

fn decode(line: &[u8]) -> Option<Vec<Change>> {
    let (checksum, json) = str::from_utf8(line).ok()?.trim().split_once(' ')?;
    let is_intact = u64::from_str_radix(checksum, 16) == Ok(XxHash3_64::oneshot(json.as_bytes()));
    serde_json::from_str(json).ok().filter(|_| is_intact)
}

/// A journal that is open for writing, and so is locked.
#[derive(Debug)]
pub(super) struct JournalFile {
    file: File,
    path: PathBuf,
    length: u64,
    /// Whether a write has failed, and may have left part of a line.
    has_leftovers: bool,
}

impl JournalFile {
    /// Gives `None` if another process has it open. It holds users' text, so a new one gets the
    /// permissions of the `model`.
    pub(super) fn open(path: &Path, model: &Path) -> Result<Option<(Self, Contents)>, Error> {
        let failed = |cause| Error::Write { file: path.display().to_string(), cause };
        let mut options = File::options();
        options.read(true).write(true).create(true).truncate(false);
        #[cfg(unix)]
        if let Ok(model) = model.metadata() {
            use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
            options.mode(model.mode() & 0o666 | 0o600);
        }
        let file = options.open(path).map_err(failed)?;
        match file.try_lock() {
            Err(std::fs::TryLockError::WouldBlock) => return Ok(None),
            locked => locked.map_err(|cause| failed(cause.into()))?,
        }
        let contents = Contents::read(&file, path)?;
        let mut journal =
            Self { file, path: path.to_owned(), length: contents.length, has_leftovers: true };
        journal.write(if contents.lacks_line_end { b"\n" } else { b"" })?;
        // A new name survives a power cut only once its folder is flushed, which Windows cannot do.
        let _ =
            model.parent().map(|folder| File::open(folder).and_then(|folder| folder.sync_all()));
        Ok(Some((journal, contents)))
    }

    /// Returns once the changes are on the disk.
    pub(super) fn append(&mut self, changes: &[&Change]) -> Result<(), Error> {
        let line = encode(changes).map_err(|cause| self.failure(cause))?;
        self.write(line.as_bytes())
    }

    pub(super) fn clear(&mut self) -> Result<(), Error> {
        (self.length, self.has_leftovers) = (0, true);
        self.write(&[])
    }

    /// Adds `line` after the complete lines, or after the heading if there are none.
    fn write(&mut self, line: &[u8]) -> Result<(), Error> {
        let heading = if self.length == 0 { heading() } else { String::new() };
        let bytes = &[heading.as_bytes(), line].concat();
        let mut write = || {
            if std::mem::replace(&mut self.has_leftovers, true) {
                self.file.set_len(self.length)?;
                self.file.seek(SeekFrom::Start(self.length))?;
            }
            self.file.write_all(bytes)?;
            self.file.sync_data()
        };
        write().map_err(|cause| self.failure(cause))?;
        (self.length, self.has_leftovers) = (self.length + bytes.len() as u64, false);
        Ok(())
    }

    fn failure(&self, cause: io::Error) -> Error {
        Error::Write { file: self.path.display().to_string(), cause }
    }
}
