//! Putting the source phrases' records in their buckets, with only sequential reads and writes.
//!
//! The records are written in the table's order, each to the part that has its bucket. Each part is
//! then sorted in memory.

use rayon::prelude::*;
use tolmach_io::bits::{BitColumn, BitWriter, PackedArray};
use tolmach_io::{Error, LazyBytes, Spill, Spool};

use crate::table::flat::Flat;
use crate::table::{hash_phrase, scale_hash};

/// Fewer would take more room for their starts, and more would take longer to search.
const SOURCES_PER_BUCKET: usize = 4;

/// Each may be an open file.
const PARTS: usize = 32;

/// Source phrases in one unit of work.
const CHUNK: usize = 8192;

/// Gives the bit where each bucket starts, and the buckets. `write` adds a source phrase's record, and
/// has working space.
pub(super) fn fill_buckets<Space: Default>(
    flat: &Flat,
    spill: &Spill,
    write: impl Fn(usize, &mut Space, &mut BitWriter) + Sync,
) -> Result<(PackedArray, LazyBytes), Error> {
    let count = flat.source_count() / SOURCES_PER_BUCKET + 1;
    let part_size = count.div_ceil(PARTS);
    // In a part, a record follows its bucket's place within that part, and its own length.
    let deal_from = |&first: &usize| {
        let mut dealt = vec![BitWriter::default(); count.div_ceil(part_size)];
        let (mut space, mut record) = (Space::default(), BitWriter::default());
        for source in (first..flat.source_count()).take(CHUNK) {
            record.clear();
            write(source, &mut space, &mut record);
            let bucket = scale_hash(hash_phrase(flat.source_phrase(source)), count);
            let part = &mut dealt[bucket / part_size];
            part.push_number((bucket % part_size) as u32);
            part.push_number(record.position() as u32);
            part.append(&record);
        }
        dealt
    };
    let mut parts = Vec::from_iter((0..count).step_by(part_size).map(|_| BitColumn::new(spill)));
    let firsts = Vec::from_iter((0..flat.source_count()).step_by(CHUNK));
    for batch in firsts.chunks(4 * rayon::current_num_threads()) {
        for dealt in batch.par_iter().map(deal_from).collect::<Vec<_>>() {
            parts.iter_mut().zip(&dealt).try_for_each(|(part, bits)| part.append(bits))?;
        }
        flat.release_pages();
    }

    let (mut starts, mut records) = (Spool::new(spill), BitColumn::new(spill));
    starts.push(&[0]);
    for (part, first) in parts.into_iter().zip((0..).step_by(part_size)) {
        let (ends, bits) = sorted(part, part_size.min(count - first))?;
        ends.into_iter().for_each(|end| starts.push(&[(records.position() + end) as u64]));
        records.append(&bits)?;
    }
    Ok((PackedArray::within(&starts.finish()?, spill)?, records.finish()?))
}

/// Where each of a part's `buckets` ends, and their records. Those of one bucket keep their order.
fn sorted(part: BitColumn, buckets: usize) -> Result<(Vec<usize>, BitWriter), Error> {
    let (length, bytes) = (part.position(), part.finish()?);
    let (mut dealt, mut by_bucket) = (bytes.bits(0..length), vec![BitWriter::default(); buckets]);
    while dealt.remaining() > 0 {
        let (bucket, width) = (dealt.read_number(), dealt.read_number());
        by_bucket[bucket as usize].copy(dealt.split_off(width as usize));
    }
    let mut bits = BitWriter::default();
    let ends = Vec::from_iter(by_bucket.into_iter().map(|bucket| {
        bits.append(&bucket);
        bits.position()
    }));
    Ok((ends, bits))
}
