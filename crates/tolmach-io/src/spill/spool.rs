//! Writing a column a few values at a time, and reading it in order.

use bytemuck::Pod;

use super::{Column, Spill};
use crate::{Array, Error};

/// A spool writes to its column once it has gathered this many bytes.
const BATCH_BYTES: usize = 1 << 16;

/// A pass releases pages after every so many items.
const RELEASE_INTERVAL: usize = 1 << 16;

/// A buffered [`Column`], which is read only once it is complete. It keeps any error until then.
///
/// ```
/// use tolmach_io::{Spill, Spool};
///
/// let mut spool = Spool::new(&Spill::past_in(0, None));
/// (0..3_u32).for_each(|value| spool.push(&[value]));
/// assert_eq!(*spool.finish()?, [0, 1, 2]);
/// # Ok::<(), tolmach_io::Error>(())
/// ```
#[derive(Debug)]
pub struct Spool<T> {
    column: Result<Column<T>, Error>,
    batch: Vec<T>,
    length: usize,
}

impl<T: Pod + Send + Sync> Spool<T> {
    /// No values.
    #[must_use]
    pub fn new(spill: &Spill) -> Self {
        Self { column: Ok(Column::new(spill)), batch: Vec::new(), length: 0 }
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

    /// Adds values.
    pub fn push(&mut self, values: &[T]) {
        self.length += values.len();
        self.batch.extend_from_slice(values);
        if size_of_val(&self.batch[..]) >= BATCH_BYTES {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if let Ok(column) = &mut self.column
            && let Err(error) = column.append(&self.batch)
        {
            self.column = Err(error);
        }
        self.batch.clear();
    }

    /// All the values, as [`Column::into_array`] gives them.
    ///
    /// # Errors
    /// If the temporary file could not be created, written or mapped.
    pub fn finish(mut self) -> Result<Array<T>, Error> {
        self.flush();
        self.column?.into_array()
    }
}

/// `0..count`, for reading arrays in order. It calls `release` now and then, which should
/// [release their pages](Array::release_pages), so that what has spilled does not stay resident once it is read.
pub fn releasing_pass(
    count: usize,
    release: impl Fn() + Clone,
) -> impl ExactSizeIterator<Item = usize> + Clone {
    (0..count).inspect(move |done| {
        if done % RELEASE_INTERVAL == 0 {
            release();
        }
    })
}
