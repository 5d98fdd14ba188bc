//! Numbers of any width, end to end, lowest bit first.

use std::ops::Range;

use super::{Array, LazyBytes};

/// A field is read by one load of this many bytes, so as many zeros follow the last field.
const LOAD: usize = size_of::<u64>();

/// The widest field, in bits.
pub const WIDEST_FIELD: usize = 56;

/// A variable-length number begins with its width, in this many bits.
const WIDTH_FIELD: usize = 4;
const LONG_NUMBER: usize = (1 << WIDTH_FIELD) - 1;

/// The number of bits that hold any number up to `greatest`.
#[inline]
#[must_use]
pub fn width_of(greatest: u64) -> usize {
    (u64::BITS - greatest.leading_zeros()) as usize
}

/// Packs fields into bytes.
///
/// ```
/// use tolmach_io::bits::BitWriter;
///
/// let mut writer = BitWriter::default();
/// writer.push(5, 3);
/// writer.push_number(1000);
/// let (length, bytes) = (writer.position(), writer.finish());
/// let mut reader = bytes.bits(0..length);
/// assert_eq!((reader.read(3), reader.read_number()), (5, 1000));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BitWriter {
    words: Vec<u64>,
    position: usize,
}

impl BitWriter {
    /// The number of bits so far.
    #[inline]
    #[must_use]
    pub fn position(&self) -> usize {
        self.position
    }

    /// Adds the lowest `width` bits of `value`. No more than [`WIDEST_FIELD`] can be read at once.
    #[inline]
    pub fn push(&mut self, value: u64, width: usize) {
        let (value, used) = (value & !u64::MAX.unbounded_shl(width as u32), self.position % 64);
        if used > 0 {
            let last = self.words.len() - 1;
            self.words[last] |= value << used;
        }
        self.position += width;
        if self.position > 64 * self.words.len() {
            self.words.push(value >> ((64 - used) % 64));
        }
    }

    /// Adds a number in about 4 bits more than its logarithm, which suits ranks by frequency.
    #[inline]
    pub fn push_number(&mut self, number: u32) {
        let width = width_of(number.into());
        self.push(width.min(LONG_NUMBER) as u64, WIDTH_FIELD);
        if width >= LONG_NUMBER {
            self.push((width - LONG_NUMBER) as u64, WIDTH_FIELD + 1);
        }
        // The highest bit is known to be 1.
        self.push(number.into(), width.saturating_sub(1));
    }

    /// The number of bits that [`push_number`](Self::push_number) adds for `number`.
    #[must_use]
    pub fn number_width(number: u32) -> usize {
        let mut bits = Self::default();
        bits.push_number(number);
        bits.position
    }

    /// Adds all the bits of `other`.
    pub fn append(&mut self, other: &Self) {
        for (index, &word) in other.words.iter().enumerate() {
            self.push(word, (other.position - 64 * index).min(64));
        }
    }

    /// Adds the bits that are left in `reader`.
    pub fn copy(&mut self, mut reader: BitReader<'_>) {
        while reader.remaining() > 0 {
            let width = reader.remaining().min(WIDEST_FIELD);
            self.push(reader.read(width), width);
        }
    }

    pub(crate) fn take_whole_words(&mut self) -> Vec<u64> {
        let rest = self.words.split_off(self.position / 64);
        self.position %= 64;
        std::mem::replace(&mut self.words, rest)
    }

    /// Removes all bits.
    pub fn clear(&mut self) {
        self.words.clear();
        self.position = 0;
    }

    /// The bytes.
    #[must_use]
    pub fn finish(mut self) -> LazyBytes {
        self.words.push(0);
        self.words.shrink_to_fit();
        let (words, length) = (Array::from(self.words), self.position.div_ceil(8) + LOAD);
        let bytes = words.cast::<u8>(0..words.len()).and_then(|all| all.cast(0..length));
        LazyBytes::without_checks(bytes.expect("the words hold that many bytes"))
    }
}

/// Reads what a [`BitWriter`] wrote. Whatever is out of bounds or damaged reads as 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct BitReader<'a> {
    bytes: &'a [u8],
    position: usize,
    end: usize,
}

impl BitReader<'_> {
    /// The field that starts this many bits ahead.
    #[inline]
    #[must_use]
    pub fn peek(&self, ahead: usize, width: usize) -> u64 {
        let at = self.position.wrapping_add(ahead);
        let Some(bytes) = self.bytes.get(at / 8..at / 8 + LOAD) else { return 0 };
        let word = u64::from_le_bytes(bytes.try_into().unwrap_or_default());
        word >> (at % 8) & (1_u64.wrapping_shl(width as u32) - 1)
    }

    /// The next field.
    #[inline]
    pub fn read(&mut self, width: usize) -> u64 {
        let value = self.peek(0, width);
        self.skip(width);
        value
    }

    /// The next number that [`BitWriter::push_number`] wrote.
    #[inline]
    pub fn read_number(&mut self) -> u32 {
        let mut width = self.read(WIDTH_FIELD) as usize;
        if width == LONG_NUMBER {
            width += self.read(WIDTH_FIELD + 1) as usize;
        }
        let Some(rest) = width.checked_sub(1) else { return 0 };
        (1 << rest | self.read(rest)) as u32
    }

    #[inline]
    fn skip(&mut self, bits: usize) {
        self.position = self.position.saturating_add(bits);
    }

    /// The number of bits that are left in its range. There are none if they are damaged.
    #[inline]
    #[must_use]
    pub fn remaining(&self) -> usize {
        self.end.saturating_sub(self.position)
    }

    /// A reader of the next `bits`, which this one passes over.
    #[inline]
    #[must_use]
    pub fn split_off(&mut self, bits: usize) -> Self {
        let part = Self { end: self.position + bits.min(self.remaining()), ..*self };
        self.skip(bits);
        part
    }
}

impl LazyBytes {
    /// A reader of the bits in `range`, if a [`BitWriter`] made these bytes.
    #[inline]
    #[must_use]
    pub fn bits(&self, range: Range<usize>) -> BitReader<'_> {
        let bytes = self.get(range.start / 8..range.end / 8 + LOAD).unwrap_or_default();
        let position = range.start % 8;
        BitReader {
            bytes,
            position,
            end: if bytes.is_empty() { 0 } else { position + range.len() },
        }
    }

    /// The field that starts at bit `at`.
    #[inline]
    #[must_use]
    pub fn field(&self, at: usize, width: usize) -> u64 {
        self.bits(at..at).peek(0, width)
    }
}
