//! Packed bits that move to disk when they would pass the budget.

use super::{Column, Spill, releasing_pass};
use crate::bits::{BitWriter, PackedArray};
use crate::{Array, Error, LazyBytes};

const BATCH_BITS: usize = 1 << 19;

/// Joins the bits of many [`BitWriter`]s in a [`Column`].
///
/// ```
/// use tolmach_io::Spill;
/// use tolmach_io::bits::{BitColumn, BitWriter};
///
/// let (mut column, mut part) = (BitColumn::new(&Spill::past_in(0, None)), BitWriter::default());
/// part.push(1000, 50);
/// column.append(&part)?;
/// column.append(&part)?;
/// assert_eq!(column.position(), 100);
/// assert_eq!(column.finish()?.field(50, 50), 1000);
/// # Ok::<(), tolmach_io::Error>(())
/// ```
#[derive(Debug)]
pub struct BitColumn {
    bytes: Column<u8>,
    /// The last bits, which do not fill a word.
    rest: BitWriter,
}

impl BitColumn {
    /// No bits.
    #[must_use]
    pub fn new(spill: &Spill) -> Self {
        Self { bytes: Column::new(spill), rest: BitWriter::default() }
    }

    /// The number of bits so far.
    #[must_use]
    pub fn position(&self) -> usize {
        8 * self.bytes.len() + self.rest.position()
    }

    /// Adds all the bits of `part`.
    ///
    /// # Errors
    /// If the temporary file cannot be created or written.
    pub fn append(&mut self, part: &BitWriter) -> Result<(), Error> {
        self.rest.append(part);
        self.bytes.append(bytemuck::cast_slice(&self.rest.take_whole_words())).map(drop)
    }

    /// The bytes that one [`BitWriter`] would give, which are mapped if they have spilled.
    ///
    /// # Errors
    /// If the temporary file cannot be written or mapped.
    pub fn finish(mut self) -> Result<LazyBytes, Error> {
        self.bytes.append(self.rest.finish().unchecked())?;
        self.bytes.into_array().map(LazyBytes::without_checks)
    }
}

impl PackedArray {
    /// The same bytes as [`new`](Self::new) gives, which may `spill`.
    ///
    /// # Errors
    /// If the temporary file cannot be created, written or mapped.
    pub fn within(values: &Array<u64>, spill: &Spill) -> Result<Self, Error> {
        let values = releasing_pass(values.len(), || values.release_pages()).map(|at| values[at]);
        let (width, count, mut batch) = Self::header(values.clone());
        let mut bits = BitColumn::new(spill);
        for value in values {
            batch.push(value, width);
            if batch.position() >= BATCH_BITS {
                bits.append(&std::mem::take(&mut batch))?;
            }
        }
        bits.append(&batch)?;
        Ok(Self { bytes: bits.finish()?, width, count })
    }
}
