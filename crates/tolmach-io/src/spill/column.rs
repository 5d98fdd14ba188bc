//! Growing arrays that move to disk when they would pass the budget.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use bytemuck::Pod;

use super::{HAS_FILES, Reservation, Spill};
use crate::temporary::scratch_file;
use crate::{Array, Error};

/// Values that are only appended to: in memory while its [`Spill`] has room, and then in a file.
///
/// ```
/// use tolmach_io::{Column, Spill};
///
/// let mut column = Column::new(&Spill::past(8, std::env::temp_dir()));
/// column.append(&[1_u32, 2])?;
/// column.append(&[3])?;
/// assert_eq!(*column.read(1..3)?, [2, 3]);
/// # Ok::<(), tolmach_io::Error>(())
/// ```
#[derive(Debug)]
pub struct Column<T> {
    reservation: Reservation,
    length: usize,
    place: Place<T>,
}

#[derive(Debug)]
enum Place<T> {
    Memory(Vec<T>),
    Disk(Mutex<File>),
}

impl<T: Pod + Send + Sync> Column<T> {
    /// An empty column.
    #[must_use]
    pub fn new(spill: &Spill) -> Self {
        Self { reservation: spill.reservation(), length: 0, place: Place::Memory(Vec::new()) }
    }

    /// The number of values.
    #[must_use]
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether there are none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// Adds values, and gives the index of the first.
    ///
    /// # Errors
    /// If the temporary file cannot be created or written.
    pub fn append(&mut self, values: &[T]) -> Result<usize, Error> {
        self.store(values).map_err(|cause| self.reservation.spill.failed(cause))?;
        self.length += values.len();
        Ok(self.length - values.len())
    }

    fn store(&mut self, values: &[T]) -> io::Result<()> {
        if let Place::Memory(held) = &self.place
            && HAS_FILES
            && !self.reservation.grow(size_of_val(values))
        {
            let mut file = scratch_file(&self.reservation.spill.folder)?;
            file.write_all(bytemuck::cast_slice(held))?;
            self.place = Place::Disk(Mutex::new(file));
            self.reservation.release();
        }
        match &mut self.place {
            Place::Memory(held) => held.extend_from_slice(values),
            Place::Disk(file) => {
                Self::at(file, self.length, |file| file.write_all(bytemuck::cast_slice(values)))?
            }
        }
        Ok(())
    }

    /// The values in `range`, which is clamped to the column's length.
    ///
    /// # Errors
    /// If the temporary file cannot be read.
    pub fn read(&self, range: Range<usize>) -> Result<Cow<'_, [T]>, Error> {
        let end = range.end.min(self.length);
        let range = range.start.min(end)..end;
        match &self.place {
            Place::Memory(held) => Ok(Cow::Borrowed(&held[range])),
            Place::Disk(file) => {
                let mut values = bytemuck::zeroed_vec(range.len());
                let bytes = bytemuck::cast_slice_mut(&mut values);
                Self::at(file, range.start, |file| file.read_exact(bytes))
                    .map_err(|cause| self.reservation.spill.failed(cause))?;
                Ok(Cow::Owned(values))
            }
        }
    }

    /// All the values, which are mapped if they have spilled, and otherwise still count against the budget.
    ///
    /// # Errors
    /// If the temporary file cannot be mapped.
    pub fn into_array(self) -> Result<Array<T>, Error> {
        match self.place {
            Place::Memory(held) if HAS_FILES => Ok(Array::guarded_by(held, self.reservation)),
            Place::Memory(held) => Ok(held.into()),
            Place::Disk(file) => {
                let file = file.into_inner().unwrap_or_else(PoisonError::into_inner);
                let bytes =
                    Array::map(&file).map_err(|cause| self.reservation.spill.failed(cause))?;
                let values = bytes.cast(0..self.length * size_of::<T>());
                values.ok_or_else(|| {
                    self.reservation.spill.failed(io::ErrorKind::UnexpectedEof.into())
                })
            }
        }
    }

    fn at(
        file: &Mutex<File>,
        index: usize,
        transfer: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start((index * size_of::<T>()) as u64))?;
        transfer(&mut file)
    }
}
