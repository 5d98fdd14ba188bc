//! Fields that many pairs have alike, such as a common target phrase, stored once.
//!
//! A field begins with a number. If that is 0, the field's own bits follow. Otherwise it counts
//! from 1 into the shared fields, which are sorted so that the commonest have the shortest numbers.

use std::cmp::Reverse;

use tolmach_io::bits::{BitReader, BitWriter, PackedArray};
use tolmach_io::{Error, LazyBytes, ModelFile, ModelWriter};

use super::repeated::{Fill, Occurrences, find_repeated};
use crate::table::Pool;
use crate::table::flat::Flat;

/// About the size of an entry in `starts`.
const START_BITS: usize = 24;

#[derive(Clone, Debug)]
pub(super) struct SharedFields {
    /// The bit where each starts, and where the last one ends.
    starts: PackedArray,
    bits: LazyBytes,
}

impl SharedFields {
    /// Gives `read` the bits of the next field of `bits`, wherever they are.
    #[inline]
    pub(super) fn read(&self, bits: &mut BitReader<'_>, read: impl FnOnce(&mut BitReader<'_>)) {
        match bits.read_number() as usize {
            0 => read(bits),
            end => {
                let range = self.starts.get(end - 1) as usize..self.starts.get(end) as usize;
                read(&mut self.bits.bits(range));
            }
        }
    }

    pub(super) fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        self.starts.write_to(writer, &format!("{name}/starts"));
        writer.lazy(&format!("{name}/bits"), &self.bits);
    }

    pub(super) fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        Ok(Self {
            starts: PackedArray::read_from(file, &format!("{name}/starts"))?,
            bits: file.lazy(&format!("{name}/bits"))?,
        })
    }
}

/// Turns the values of a field into bits.
type Write<'a> = &'a (dyn Fn(&[u32], &mut BitWriter) + Sync);

/// One field of every pair, ready to be written.
pub(super) struct FieldEncoder<'a> {
    fill: Fill<'a>,
    write: Write<'a>,
    shared: Pool<u32>,
    /// By row of `shared`, the number that stands for it.
    numbers: Vec<u32>,
}

impl<'a> FieldEncoder<'a> {
    /// It counts the distinct fields in about `room` bytes.
    pub(super) fn new(flat: &Flat, room: usize, fill: Fill<'a>, write: Write<'a>) -> Self {
        let mut chosen = choose(flat, room, fill, write);
        chosen.sort_unstable();
        let (mut shared, mut values) = (Pool::new(), Vec::new());
        let mut first_pairs = chosen.iter().map(|&[pair, _]| pair as usize).peekable();
        for pair in
            flat.pass(flat.pairs.len()).filter(|pair| first_pairs.next_if_eq(pair).is_some())
        {
            values.clear();
            fill(pair, &mut values);
            shared.insert(&values);
        }
        Self { fill, write, shared, numbers: chosen.iter().map(|&[_, number]| number).collect() }
    }

    /// `values` is working space.
    pub(super) fn push(&self, pair: usize, values: &mut Vec<u32>, bits: &mut BitWriter) {
        values.clear();
        (self.fill)(pair, values);
        let number = self.shared.find(values).map_or(0, |row| self.numbers[row as usize]);
        bits.push_number(number);
        if number == 0 {
            (self.write)(values, bits);
        }
    }

    pub(super) fn finish(self) -> SharedFields {
        let mut rows = vec![0; self.numbers.len()];
        (0..).zip(&self.numbers).for_each(|(row, &number)| rows[number as usize - 1] = row);
        let (mut starts, mut bits) = (vec![0], BitWriter::default());
        for row in rows {
            (self.write)(self.shared.row(row), &mut bits);
            starts.push(bits.position() as u64);
        }
        SharedFields { starts: PackedArray::new(starts.iter().copied()), bits: bits.finish() }
    }
}

/// The first pair and the number of each field that takes fewer bits if it is shared.
fn choose(flat: &Flat, room: usize, fill: Fill<'_>, write: Write<'_>) -> Vec<[u32; 2]> {
    let (mut repeated, mut bits) = (Vec::new(), BitWriter::default());
    find_repeated(flat, fill, room, &mut |values, occurrences| {
        bits.clear();
        write(values, &mut bits);
        repeated.push((occurrences, bits.position() as u32));
    });
    repeated.sort_unstable_by_key(|(own, _)| (Reverse(own.count), own.first_pair));
    let mut chosen = Vec::new();
    for (Occurrences { count, first_pair }, width) in repeated {
        let (number, uses, width) = (chosen.len() as u32 + 1, count as usize, width as usize);
        let unshared = uses * (BitWriter::number_width(0) + width);
        if uses * BitWriter::number_width(number) + width + START_BITS < unshared {
            chosen.push([first_pair, number]);
        }
    }
    chosen
}
