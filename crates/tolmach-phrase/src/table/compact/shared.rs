//! Fields that many pairs have alike, such as a common target phrase, stored once.
//!
//! A field begins with a number. If that is 0, the field's own bits follow. Otherwise it counts
//! from 1 into the shared fields, which are sorted so that the commonest have the shortest numbers.

use std::cmp::Reverse;

use tolmach_io::bits::{BitReader, BitWriter, PackedArray};
use tolmach_io::{Error, LazyBytes, ModelFile, ModelWriter, Scratch, Spill};

use crate::table::Pool;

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

/// One field of every pair, ready to be written.
pub(super) struct FieldEncoder<Write> {
    pool: Pool<u32>,
    /// By pair, its row of `pool`.
    rows: Scratch<u32>,
    /// By row, the number that the field begins with.
    numbers: Vec<u32>,
    write: Write,
}

impl<Write: Fn(&[u32], &mut BitWriter)> FieldEncoder<Write> {
    /// `fill` appends the values of a pair's field, and `write` turns such values into bits.
    pub(super) fn new(
        pairs: usize,
        spill: &Spill,
        fill: impl Fn(usize, &mut Vec<u32>),
        write: Write,
    ) -> Result<(Self, SharedFields), Error> {
        let (mut pool, mut values) = (Pool::new(), Vec::new());
        let rows = (0..pairs).map(|pair| {
            values.clear();
            fill(pair, &mut values);
            pool.insert(&values)
        });
        let rows = Scratch::filled(pairs, rows, spill)?;
        let uses = &mut *Scratch::<u32>::zeroed(pool.len(), spill)?;
        rows.iter().for_each(|&row| uses[row as usize] += 1);
        let mut repeated = Vec::from_iter((0..pool.len()).filter(|&row| uses[row] > 1));
        repeated.sort_by_key(|&row| Reverse(uses[row]));

        let (mut numbers, mut starts) = (vec![0; pool.len()], vec![0]);
        let (mut bits, mut own) = (BitWriter::default(), BitWriter::default());
        for row in repeated {
            own.clear();
            write(pool.row(row as u32), &mut own);
            let number = starts.len() as u32;
            let uses = uses[row] as usize;
            let unshared = uses * (BitWriter::number_width(0) + own.position());
            if uses * BitWriter::number_width(number) + own.position() + START_BITS < unshared {
                numbers[row] = number;
                bits.append(&own);
                starts.push(bits.position() as u64);
            }
        }
        let shared = SharedFields { starts: PackedArray::new(starts), bits: bits.finish() };
        Ok((Self { pool, rows, numbers, write }, shared))
    }

    pub(super) fn push(&self, pair: usize, bits: &mut BitWriter) {
        let row = self.rows[pair];
        let number = self.numbers[row as usize];
        bits.push_number(number);
        if number == 0 {
            (self.write)(self.pool.row(row), bits);
        }
    }
}
