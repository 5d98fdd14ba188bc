//! Writing a file whole or not at all.

mod destination;
mod pending;
mod sink;

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use rayon::prelude::*;

use crate::Error;
use destination::Destination;
use pending::Pending;
use sink::{NewSink, Sink};

/// A file that takes the place of its path only on [`commit`](Self::commit).
///
/// An error, a full disk or a kill leaves what was at the path intact. On Linux's local file
/// systems, with the feature `tmpfile`, the new file has no name until then, so nothing else is
/// left behind either. Devices, pipes and open descriptors such as `/dev/stdout` are written in place.
pub struct OutputFile {
    name: String,
    sink: Box<dyn Sink>,
    pending: Option<Pending>,
}

impl OutputFile {
    /// Begins a file that holds exactly the bytes written.
    ///
    /// # Errors
    /// [`Error::Write`] if `path` is a folder, or no file can be created in its folder.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::begin(path.as_ref(), sink::plain)
    }

    /// Begins a file that is compressed if its name ends in `.gz`, `.xz` or `.zst`.
    ///
    /// # Errors
    /// As [`create`](Self::create), also for the ending of another kind of compression, such as
    /// `.zip`; and [`Error::MissingFeature`] for those three without the Cargo feature `compression`.
    pub fn create_text(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::begin(path.as_ref(), sink::as_named(path.as_ref())?)
    }

    /// Begins to write to standard output.
    #[must_use]
    pub fn standard_output() -> Self {
        let sink = Box::new(io::BufWriter::with_capacity(1 << 16, io::stdout()));
        Self { name: "standard output".to_owned(), sink, pending: None }
    }

    fn begin(path: &Path, new_sink: NewSink) -> Result<Self, Error> {
        let name = path.display().to_string();
        let opened = Destination::of(path).and_then(Destination::open);
        match opened.and_then(|(file, pending)| Ok((new_sink(file)?, pending))) {
            Ok((sink, pending)) => Ok(Self { name, sink, pending }),
            Err(cause) => Err(Error::Write { file: name, cause }),
        }
    }

    /// Appends bytes.
    ///
    /// # Errors
    /// [`Error::Write`] if writing fails, as on a full disk.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.sink.write_all(bytes).map_err(|cause| Error::Write { file: self.name.clone(), cause })
    }

    /// Appends the text that `format` gives each item, in order, formatting on all cores.
    ///
    /// # Errors
    /// [`Error::Write`] if `format` or writing fails.
    pub fn write_in_parallel<Item: Sync>(
        &mut self,
        items: &[Item],
        format: impl Fn(&Item, &mut String) -> fmt::Result + Sync,
    ) -> Result<(), Error> {
        let format_all = |items: &[Item]| {
            let mut text = String::new();
            items.iter().try_for_each(|item| format(item, &mut text)).map(|()| text)
        };
        for batch in items.chunks(1 << 16) {
            let texts: Result<Vec<String>, _> = batch.par_chunks(1 << 10).map(format_all).collect();
            let failed =
                |cause| Error::Write { file: self.name.clone(), cause: io::Error::other(cause) };
            texts.map_err(failed)?.iter().try_for_each(|text| self.write(text.as_bytes()))?;
        }
        Ok(())
    }

    /// Flushes the file to disk, gives it its name, and flushes its folder.
    ///
    /// # Errors
    /// [`Error::Write`] if flushing or renaming fails. A file that was at the path is then
    /// unchanged.
    pub fn commit(self) -> Result<(), Error> {
        let Self { name, sink, pending } = self;
        let file = sink.finish();
        file.and_then(|file| {
            pending.zip(file).map_or(Ok(()), |(pending, file)| pending.finish(&file))
        })
        .map_err(|cause| Error::Write { file: name, cause })
    }
}

/// Checks that a file could be saved at `path`, so that long work need not end in that error.
///
/// # Errors
/// As [`OutputFile::create_text`].
pub fn check_writable(path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    sink::as_named(path)?;
    match Destination::of(path) {
        // Opening a pipe waits for its reader, and closing it would end the reader's input.
        Ok(Destination::Device(_) | Destination::Descriptor(_)) => Ok(()),
        _ => OutputFile::create(path).map(drop),
    }
}
