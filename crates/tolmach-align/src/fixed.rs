//! Counts in fixed point. Integers add up to the same sum in any order, so on any number of threads.

const ONE: f32 = (1 << 28) as f32;

/// `count` is from 0 to sixteen million.
#[inline]
pub(crate) fn from(count: f32) -> u64 {
    // Adding 2^52 leaves the rounded value in the low bits, at less cost than a saturating cast.
    const SHIFT: f64 = (1u64 << 52) as f64;
    (f64::from(count * ONE) + SHIFT).to_bits() & ((1 << 52) - 1)
}

#[inline]
pub(crate) fn to(count: u64) -> f32 {
    count as i64 as f32 / ONE
}
