//! Working arrays that are mapped from disk when they would pass the budget.

use std::fmt;
use std::io::{self, Read};
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::MmapMut;

use super::{Reservation, Spill};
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
/// # Ok::<(), tolmach_io::Error>(())
/// ```
pub struct Scratch<T> {
    _reservation: Reservation,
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
        let (mut reservation, bytes) = (spill.reservation(), length * size_of::<T>());
        let map = || {
            let mut file = scratch_file(&spill.folder)?;
            // Writing every byte makes a full disk an error now, and not a crash later.
            io::copy(&mut io::repeat(0).take(bytes as u64), &mut file)?;
            map_scratch(&file)
        };
        let place = match reservation.grow(bytes) {
            true => Place::Memory(bytemuck::zeroed_vec(length)),
            false => Place::Disk(map().map_err(|cause| spill.failed(cause))?),
        };
        Ok(Self { _reservation: reservation, place })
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
}

impl<T: Pod> Deref for Scratch<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match &self.place {
            Place::Memory(values) => values,
            Place::Disk(bytes) => bytemuck::cast_slice(bytes),
        }
    }
}

impl<T: Pod> DerefMut for Scratch<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.place {
            Place::Memory(values) => values,
            Place::Disk(bytes) => bytemuck::cast_slice_mut(bytes),
        }
    }
}

impl<T: Pod> fmt::Debug for Scratch<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Scratch({} values)", self.len())
    }
}
