//! Slices that live either in memory or in a mapped file. All of this crate's `unsafe` is here.

#![allow(unsafe_code)]

use std::any::Any;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{fmt, fs::File, io, ops::Deref, ops::Range, ptr::NonNull, sync::Arc};

use bytemuck::Pod;
use memmap2::{Mmap, MmapMut};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use tolmach_core::packed;

/// An immutable slice of plain values that is cheap to clone.
///
/// A model that is made of these runs the same code whether it was just trained or just opened.
#[derive(Clone)]
pub struct Array<T: Pod> {
    /// Points into memory that `owner` keeps alive, in place and unchanged.
    values: NonNull<[T]>,
    owner: Arc<dyn Any + Send + Sync>,
}

// SAFETY: an array only ever hands out shared references, and its owner is `Send + Sync`.
unsafe impl<T: Pod + Sync> Send for Array<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Pod + Sync> Sync for Array<T> {}

// Nothing can change it, so a panic cannot leave it half changed.
impl<T: Pod> RefUnwindSafe for Array<T> {}
impl<T: Pod> UnwindSafe for Array<T> {}

/// Maps a temporary file that has no name.
pub(crate) fn map_scratch(file: &File) -> io::Result<MmapMut> {
    // SAFETY: the file must change only through this map, and nothing else can reach it.
    unsafe { MmapMut::map_mut(file) }
}

impl Array<u8> {
    /// Maps a file into memory, which must then be left alone as [`ModelFile::open`] says.
    ///
    /// [`ModelFile::open`]: crate::ModelFile::open
    ///
    /// # Errors
    /// If the system cannot map it, as it cannot a pipe.
    pub fn map(file: &File) -> io::Result<Self> {
        // SAFETY: the file must not change while it is mapped. Tolmach replaces a model by
        // renaming another over it, which leaves the mapped one as it was, and `ModelFile::open`
        // asks the same of other programs. A spilled column has no name to be reached by.
        let map = Arc::new(unsafe { Mmap::map(file)? });
        Ok(Self { values: NonNull::from(&map[..]), owner: map })
    }

    /// The owner is borrowed once, at its final address, and is not used again until it is dropped.
    pub(crate) fn owned_by(owner: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        let owner = Arc::new(owner);
        Self { values: NonNull::from((*owner).as_ref()), owner }
    }
}

impl<T: Pod> Array<T> {
    /// Some of the values seen as another type, if they have its size and alignment.
    #[must_use]
    pub fn cast<Other: Pod>(&self, range: Range<usize>) -> Option<Array<Other>> {
        let values = bytemuck::try_cast_slice(self.get(range)?).ok()?;
        Some(Array { values: NonNull::from(values), owner: Arc::clone(&self.owner) })
    }

    /// If the values are mapped from a file, stops counting that file's pages as this process's resident
    /// memory until they are next read. Only on Unix does this do anything.
    #[inline]
    pub fn release_pages(&self) {
        #[cfg(unix)]
        if let Some(map) = self.owner.downcast_ref::<Mmap>() {
            // SAFETY: the map is shared and read-only, so each page is read again with the same bytes.
            // If the advice is refused, the pages only stay where they are.
            let _ = unsafe { map.unchecked_advise(memmap2::UncheckedAdvice::DontNeed) };
        }
    }
}

impl<T: Pod + Send + Sync> Array<T> {
    /// `guard` is dropped when the values are.
    pub(crate) fn guarded_by(values: Vec<T>, guard: impl Send + Sync + 'static) -> Self {
        let owner = Arc::new((values, guard));
        Self { values: NonNull::from(owner.0.as_slice()), owner }
    }
}

impl<T: Pod + Send + Sync> From<Vec<T>> for Array<T> {
    fn from(values: Vec<T>) -> Self {
        Self::guarded_by(values, ())
    }
}

impl<T: Pod + Send + Sync> FromIterator<T> for Array<T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<T: Pod> Deref for Array<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: `values` was a valid slice of the owner's memory, which `self` keeps alive and
        // which nothing can reach to move or change.
        unsafe { self.values.as_ref() }
    }
}

impl<T: Pod> fmt::Debug for Array<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Array({} values)", self.len())
    }
}

impl<T: Pod> Serialize for Array<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        packed::serialize(self, serializer)
    }
}

impl<'de, T: Pod + Send + Sync> Deserialize<'de> for Array<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        packed::deserialize(deserializer).map(Self::from)
    }
}
