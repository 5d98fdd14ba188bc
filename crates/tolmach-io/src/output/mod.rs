//! Writing a file whole or not at all.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

#[cfg(feature = "compression")]
use flate2::{Compression, write::GzEncoder};
use rayon::prelude::*;

use crate::Error;
use crate::pending::Pending;

/// A file that takes the place of its path only on [`commit`](Self::commit).
///
/// An error, a full disk or a kill leaves what was at the path intact. On Linux's local file
/// systems, with the feature `tmpfile`, the new file has no name until then, so nothing else is
/// left behind either.
pub struct OutputFile {
    name: String,
    sink: Sink,
    /// Devices and pipes are written in place.
    pending: Option<Pending>,
}

enum Sink {
    Plain(BufWriter<File>),
    #[cfg(feature = "compression")]
    Gzip(Box<GzEncoder<File>>),
}

impl OutputFile {
    /// Begins a file that holds exactly the bytes written.
    ///
    /// # Errors
    /// [`Error::Write`] if `path` is a folder, or no file can be created in its folder.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::begin(path.as_ref(), |file| Sink::Plain(BufWriter::with_capacity(1 << 16, file)))
    }

    /// Begins a text file, which is compressed if its name ends in `.gz`.
    ///
    /// # Errors
    /// As [`create`](Self::create); and [`Error::MissingFeature`] for `.gz` without the Cargo
    /// feature `compression`.
    pub fn create_text(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path.extension().is_some_and(|extension| extension == "gz") {
            Self::begin_gzip(path)
        } else {
            Self::create(path)
        }
    }

    #[cfg(feature = "compression")]
    fn begin_gzip(path: &Path) -> Result<Self, Error> {
        Self::begin(path, |file| Sink::Gzip(Box::new(GzEncoder::new(file, Compression::new(3)))))
    }

    #[cfg(not(feature = "compression"))]
    fn begin_gzip(path: &Path) -> Result<Self, Error> {
        let file = path.display().to_string();
        Err(Error::MissingFeature { file, needs: "gzip".to_owned(), feature: "compression" })
    }

    fn begin(path: &Path, sink: impl FnOnce(File) -> Sink) -> Result<Self, Error> {
        let name = path.display().to_string();
        let opened = if is_device(path) {
            File::create(path).map(|file| (file, None))
        } else {
            Pending::begin(path).map(|(file, pending)| (file, Some(pending)))
        };
        match opened {
            Ok((file, pending)) => Ok(Self { name, sink: sink(file), pending }),
            Err(cause) => Err(Error::Write { file: name, cause }),
        }
    }

    /// Appends bytes.
    ///
    /// # Errors
    /// [`Error::Write`] if writing fails, as on a full disk.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let written = match &mut self.sink {
            Sink::Plain(file) => file.write_all(bytes),
            #[cfg(feature = "compression")]
            Sink::Gzip(file) => file.write_all(bytes),
        };
        written.map_err(|cause| Error::Write { file: self.name.clone(), cause })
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

    /// Flushes the file to disk and gives it its name.
    ///
    /// # Errors
    /// [`Error::Write`] if flushing or renaming fails. A file that was at the path is then
    /// unchanged.
    pub fn commit(self) -> Result<(), Error> {
        let Self { name, sink, pending } = self;
        let finish = || {
            let file = match sink {
                Sink::Plain(file) => file.into_inner().map_err(io::IntoInnerError::into_error)?,
                #[cfg(feature = "compression")]
                Sink::Gzip(file) => file.finish()?,
            };
            pending.map_or(Ok(()), |pending| pending.finish(&file))
        };
        finish().map_err(|cause| Error::Write { file: name, cause })
    }
}

/// Checks that a file could be saved at `path`, so that long work need not end in that error.
///
/// # Errors
/// As [`OutputFile::create`].
pub fn check_writable(path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    if is_device(path) { Ok(()) } else { OutputFile::create(path).map(drop) }
}

fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|existing| !existing.is_file() && !existing.is_dir())
}
