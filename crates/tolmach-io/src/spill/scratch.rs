//! Working arrays that are mapped from disk when they would pass the budget.

use std::fmt;
use std::io::{self, Read};
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::MmapMut;

use super::{HAS_FILES, Reservation, Spill};
use crate::Error;
use crate::model::map_scratch;
use crate::temporary::scratch_file;

/// A mutable slice: in memory if its [`Spill`] has room, and otherwise in a mapped file, which the
/// system keeps in memory only while it can spare that.
///
/// ```
/// use tolmach_io::{Scratch, Spill};
///
/// let mut counts = Scratch::<u32>::zeroed(3, &Spill::past(8, std::env::temp_dir()))?;
/// counts[1] += 5;
/// assert_eq!(*counts, [0, 5, 0]);
///
/// let mut found = Scratch::with_capacity(3, &Spill::past(8, std::env::temp_dir()))?;
/// found.push(7_u32);
/// assert_eq!(*found, [7]);
/// # Ok::<(), tolmach_io::Error>(())
/// ```
pub struct Scratch<T> {
    _reservation: Reservation,
    /// The values in use. The rest of `place` is room for more.
    length: usize,
    place: Place<T>,
}

enum Place<T> {
    Memory(Vec<T>),
    Disk(MmapMut),
}

impl<T: Pod> Scratch<T> {
    /// `length` values whose bytes are all 0.
    ///
    /// # Errors
    /// If the temporary file cannot be created, written or mapped.
    pub fn zeroed(length: usize, spill: &Spill) -> Result<Self, Error> {
        Ok(Self { length, ..Self::with_capacity(length, spill)? })
    }

    /// No values, and room to [`push`](Self::push) so many.
    ///
    /// # Errors
    /// As for [`zeroed`](Self::zeroed).
    pub fn with_capacity(capacity: usize, spill: &Spill) -> Result<Self, Error> {
        let (mut reservation, bytes) = (spill.reservation(), capacity * size_of::<T>());
        let place = match reservation.grow(bytes) || !HAS_FILES {
            true => Place::Memory(bytemuck::zeroed_vec(capacity)),
            false => Place::Disk(mapped_zeros(bytes, spill)?),
        };
        Ok(Self { _reservation: reservation, length: 0, place })
    }

    /// `length` values, of which the first come from `values` and any others are zeroed.
    ///
    /// # Errors
    /// As for [`zeroed`](Self::zeroed).
    pub fn filled(
        length: usize,
        values: impl IntoIterator<Item = T>,
        spill: &Spill,
    ) -> Result<Self, Error> {
        let mut scratch = Self::zeroed(length, spill)?;
        scratch.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
        Ok(scratch)
    }

    /// Adds a value.
    ///
    /// # Panics
    /// If it is full: it never grows past the capacity that it was made with.
    #[inline]
    pub fn push(&mut self, value: T) {
        let end = self.length;
        self.place.all_mut()[end] = value;
        self.length += 1;
    }
}

fn mapped_zeros(bytes: usize, spill: &Spill) -> Result<MmapMut, Error> {
    let map = || {
        let mut file = scratch_file(&spill.folder)?;
        // Writing every byte makes a full disk an error now, and not a crash later.
        io::copy(&mut io::repeat(0).take(bytes as u64), &mut file)?;
        map_scratch(&file)
    };
    map().map_err(|cause| spill.failed(cause))
}

impl<T: Pod> Place<T> {
    #[inline]
    fn all_mut(&mut self) -> &mut [T] {
        match self {
            Self::Memory(values) => values,
            Self::Disk(bytes) if HAS_FILES => bytemuck::cast_slice_mut(bytes),
            Self::Disk(_) => &mut [],
        }
    }
}

/// The values stay in memory, outside any budget.
impl<T> From<Vec<T>> for Scratch<T> {
    fn from(values: Vec<T>) -> Self {
        let (_reservation, length) = (Spill::never().reservation(), values.len());
        Self { _reservation, length, place: Place::Memory(values) }
    }
}

impl<T: Pod> Deref for Scratch<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        let all: &[T] = match &self.place {
            Place::Memory(values) => values,
            Place::Disk(bytes) if HAS_FILES => bytemuck::cast_slice(bytes),
            Place::Disk(_) => &[],
        };
        &all[..self.length]
    }
}

impl<T: Pod> DerefMut for Scratch<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.place.all_mut()[..self.length]
    }
}

impl<T: Pod> fmt::Debug for Scratch<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Scratch({} values)", self.len())
    }
}
