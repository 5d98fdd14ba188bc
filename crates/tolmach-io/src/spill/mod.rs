//! Arrays that go to disk when they would pass a memory budget.

mod bits;
mod column;
mod finished;
mod scratch;
mod spool;

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::Error;
pub use bits::BitColumn;
pub use column::Column;
pub use scratch::Scratch;
pub use spool::{Spool, releasing_pass};

/// WebAssembly has no files and no cluster. Testing this keeps their code out of its module.
pub(crate) const HAS_FILES: bool = !cfg!(target_family = "wasm");

/// A memory budget that [`Column`]s and [`Scratch`] arrays share, and the folder that they move to
/// when it is used up.
#[derive(Clone, Debug)]
pub struct Spill {
    free_bytes: Arc<AtomicUsize>,
    folder: PathBuf,
}

impl Spill {
    /// Keeps everything in memory.
    #[must_use]
    pub fn never() -> Self {
        Self::past(usize::MAX, PathBuf::new())
    }

    /// Keeps this many bytes in memory. The files in `folder` have no names, so that none is left
    /// behind, however the process ends.
    pub fn past(bytes: usize, folder: impl Into<PathBuf>) -> Self {
        Self { free_bytes: Arc::new(AtomicUsize::new(bytes)), folder: folder.into() }
    }

    /// As [`past`](Self::past), and by default in the system's temporary folder. WebAssembly has none, and
    /// keeps everything in memory.
    #[must_use]
    pub fn past_in(bytes: usize, folder: Option<PathBuf>) -> Self {
        match HAS_FILES {
            true => Self::past(bytes, folder.unwrap_or_else(std::env::temp_dir)),
            false => Self::never(),
        }
    }

    /// How many more bytes can stay in memory now.
    #[inline]
    #[must_use]
    pub fn free_bytes(&self) -> usize {
        if HAS_FILES { self.free_bytes.load(Relaxed) } else { usize::MAX }
    }

    fn reservation(&self) -> Reservation {
        Reservation { spill: self.clone(), bytes: 0 }
    }

    fn failed(&self, cause: io::Error) -> Error {
        Error::Write { file: format!("a temporary file in {}", self.folder.display()), cause }
    }
}

/// Part of a [`Spill`]'s memory budget, which is given back when this is dropped.
#[derive(Debug)]
struct Reservation {
    spill: Spill,
    bytes: usize,
}

impl Reservation {
    fn grow(&mut self, bytes: usize) -> bool {
        let left =
            self.spill.free_bytes.fetch_update(Relaxed, Relaxed, |free| free.checked_sub(bytes));
        left.inspect(|_| self.bytes += bytes).is_ok()
    }

    fn release(&mut self) {
        self.spill.free_bytes.fetch_add(std::mem::take(&mut self.bytes), Relaxed);
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.release();
    }
}
