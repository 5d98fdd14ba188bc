//! Packed bits that move to disk when they would pass the budget.

use super::{Column, Spill};
use crate::bits::BitWriter;
use crate::{Error, LazyBytes};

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
