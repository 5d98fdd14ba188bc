//! Arrays of numbers that take no more bits than the greatest needs.

use super::bits::{BitWriter, WIDEST_FIELD, width_of};
use super::lazy::LazyBytes;
use super::read::ModelFile;
use super::write::ModelWriter;
use crate::Error;

/// The header has the width of a number, and then their count.
const WIDTH_FIELD: usize = 8;
const HEADER: usize = WIDTH_FIELD + 32;

/// Numbers of one width, of at most [`WIDEST_FIELD`] bits, that are read in place.
#[derive(Clone, Debug)]
pub struct PackedArray {
    pub(crate) bytes: LazyBytes,
    pub(crate) width: usize,
    pub(crate) count: usize,
}

impl PackedArray {
    /// Packs `values`, of which there may be up to `u32::MAX`.
    pub fn new(values: impl IntoIterator<Item = u64, IntoIter: Clone>) -> Self {
        let values = values.into_iter();
        let (width, count, mut bits) = Self::header(values.clone());
        values.for_each(|value| bits.push(value, width));
        Self { bytes: bits.finish(), width, count }
    }

    /// The width, the count, and the bits that come before the numbers.
    pub(crate) fn header(values: impl Iterator<Item = u64>) -> (usize, usize, BitWriter) {
        let (greatest, count) =
            values.fold((0, 0), |(greatest, count), value| (value.max(greatest), count + 1));
        let (width, mut bits) = (width_of(greatest).clamp(1, WIDEST_FIELD), BitWriter::default());
        bits.push(width as u64, WIDTH_FIELD);
        bits.push(count as u64, HEADER - WIDTH_FIELD);
        (width, count, bits)
    }

    /// How many numbers there are.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether there are none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The number at `index`. It is 0 if that is out of bounds or damaged.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> u64 {
        if index < self.count {
            self.bytes.field(HEADER + index * self.width, self.width)
        } else {
            0
        }
    }

    /// The index of the first number for which `is_before` is false. It must be true for all
    /// before that one, and false for all after.
    pub fn partition_point(&self, is_before: impl Fn(u64) -> bool) -> usize {
        let (mut low, mut high) = (0, self.count);
        while low < high {
            let middle = low.midpoint(high);
            (low, high) =
                if is_before(self.get(middle)) { (middle + 1, high) } else { (low, middle) };
        }
        low
    }

    /// Adds the array to a model, as the section `name`.
    pub fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        writer.lazy(name, &self.bytes);
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If the section is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let bytes = file.lazy(name)?;
        let width = bytes.field(0, WIDTH_FIELD) as usize;
        let count = bytes.field(WIDTH_FIELD, HEADER - WIDTH_FIELD) as usize;
        let fits = (1..=WIDEST_FIELD).contains(&width) && count / 8 <= bytes.len() / width;
        if fits { Ok(Self { bytes, width, count }) } else { Err(file.invalid(name)) }
    }
}
