//! Compressing output as its name says.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::Error;

/// Endings that promise a kind of compression that Tolmach does not write.
const UNWRITABLE: [&str; 7] = ["7z", "br", "bz2", "lz4", "lzma", "tgz", "zip"];

/// Bytes on their way to a file.
pub(super) trait Sink:
    Write + Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe
{
    /// Writes what is held back, and gives the file if there is one.
    fn finish(self: Box<Self>) -> io::Result<Option<File>>;
}

pub(super) type NewSink = fn(File) -> io::Result<Box<dyn Sink>>;

pub(super) fn plain(file: File) -> io::Result<Box<dyn Sink>> {
    Ok(Box::new(BufWriter::with_capacity(1 << 16, file)))
}

impl Sink for BufWriter<File> {
    fn finish(self: Box<Self>) -> io::Result<Option<File>> {
        self.into_inner().map(Some).map_err(io::IntoInnerError::into_error)
    }
}

impl Sink for BufWriter<io::Stdout> {
    fn finish(mut self: Box<Self>) -> io::Result<Option<File>> {
        self.flush().map(|()| None)
    }
}

pub(super) fn as_named(path: &Path) -> Result<NewSink, Error> {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let file = path.display().to_string();
    match &ending[..] {
        #[cfg(feature = "compression")]
        "gz" => Ok(encoders::gzip),
        #[cfg(feature = "compression")]
        "xz" => Ok(encoders::xz),
        #[cfg(feature = "compression")]
        "zst" => Ok(encoders::zstd),
        #[cfg(not(feature = "compression"))]
        "gz" | "xz" | "zst" => {
            let needs = "compressed data".to_owned();
            Err(Error::MissingFeature { file, needs, feature: "compression" })
        }
        _ if UNWRITABLE.contains(&&ending[..]) => {
            let problem = format!("Tolmach does not write .{ending}\n  Use .gz, .xz or .zst.");
            Err(Error::Write { file, cause: io::Error::new(io::ErrorKind::Unsupported, problem) })
        }
        _ => Ok(plain),
    }
}

#[cfg(feature = "compression")]
mod encoders {
    use flate2::{Compression, write::GzEncoder};
    use lzma_rust2::{XzOptions, XzWriter};
    use ruzstd::encoding::{CompressionLevel, compress_to_vec};

    use super::{File, Sink, Write, io};

    /// The text in each part of a file whose parts are compressed separately.
    const PART_BYTES: usize = 8 << 20;

    pub(super) fn gzip(file: File) -> io::Result<Box<dyn Sink>> {
        Ok(Box::new(GzEncoder::new(file, Compression::new(3))))
    }

    impl Sink for GzEncoder<File> {
        fn finish(self: Box<Self>) -> io::Result<Option<File>> {
            GzEncoder::finish(*self).map(Some)
        }
    }

    pub(super) fn xz(file: File) -> io::Result<Box<dyn Sink>> {
        let compress = |part: &[u8]| {
            let mut encoder = XzWriter::new(Vec::new(), XzOptions::with_preset(2))?;
            encoder.write_all(part)?;
            encoder.finish()
        };
        Ok(Box::new(InParts { file, part: Vec::new(), compress }))
    }

    pub(super) fn zstd(file: File) -> io::Result<Box<dyn Sink>> {
        let compress = |part: &[u8]| Ok(compress_to_vec(part, CompressionLevel::Fastest));
        Ok(Box::new(InParts { file, part: Vec::new(), compress }))
    }

    /// Both xz and zstd allow a file to be several compressed files, one after another.
    struct InParts {
        file: File,
        part: Vec<u8>,
        compress: fn(&[u8]) -> io::Result<Vec<u8>>,
    }

    impl Write for InParts {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            if self.part.len() == PART_BYTES {
                self.flush()?;
            }
            self.part.write(&bytes[..bytes.len().min(PART_BYTES - self.part.len())])
        }

        fn flush(&mut self) -> io::Result<()> {
            self.file.write_all(&(self.compress)(&self.part)?)?;
            self.part.clear();
            Ok(())
        }
    }

    impl Sink for InParts {
        fn finish(mut self: Box<Self>) -> io::Result<Option<File>> {
            self.flush().map(|()| Some(self.file))
        }
    }
}
