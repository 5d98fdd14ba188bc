//! Finding the values of a field that several pairs have, in a limited memory.

use crate::table::flat::Flat;
use crate::table::{Pool, hash_phrase, scale_hash};

/// So that a tiny budget does not make the time quadratic.
const MOST_PASSES: usize = 64;

/// Appends the values that the pair with this number has in one field.
pub(super) type Fill<'a> = &'a (dyn Fn(usize, &mut Vec<u32>) + Sync);

#[derive(Clone, Copy)]
pub(super) struct Occurrences {
    pub(super) count: u32,
    pub(super) first_pair: u32,
}

/// Gives `found` each distinct row that over one pair has. If the distinct rows take over `room` bytes,
/// they are divided by hash, and each part is counted in a pass of its own.
pub(super) fn find_repeated(
    flat: &Flat,
    fill: Fill<'_>,
    room: usize,
    found: &mut dyn FnMut(&[u32], Occurrences),
) {
    let Err(pairs_that_fit) = count_part(flat, fill, [0, 1], room, found) else { return };
    let parts = flat.pairs.len().div_ceil(pairs_that_fit).min(MOST_PASSES);
    for part in 0..parts {
        count_part(flat, fill, [part, parts], usize::MAX, found).expect("there is no limit");
    }
}

/// The error is the number of pairs that filled the `room`. Nothing is found then.
fn count_part(
    flat: &Flat,
    fill: Fill<'_>,
    [part, parts]: [usize; 2],
    room: usize,
    found: &mut dyn FnMut(&[u32], Occurrences),
) -> Result<(), usize> {
    let (mut pool, mut by_row, mut values) = (Pool::new(), Vec::<Occurrences>::new(), Vec::new());
    for pair in flat.pass(flat.pairs.len()) {
        values.clear();
        fill(pair, &mut values);
        if parts > 1 && scale_hash(hash_phrase(bytemuck::cast_slice(&values)), parts) != part {
            continue;
        }
        if let Some(known) = by_row.get_mut(pool.insert(&values) as usize) {
            known.count += 1;
        } else if pool.bytes() + size_of_val(&by_row[..]) <= room {
            by_row.push(Occurrences { count: 1, first_pair: pair as u32 });
        } else {
            return Err(pair + 1);
        }
    }
    let repeated = (0..).zip(by_row).filter(|(_, occurrences)| occurrences.count > 1);
    repeated.for_each(|(row, occurrences)| found(pool.row(row), occurrences));
    Ok(())
}
