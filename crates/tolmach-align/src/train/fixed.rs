//! Counts in fixed point. Integers add up to the same sum in any order, so on any number of threads.

const ONE: f32 = (1 << 28) as f32;

#[inline]
pub(crate) fn from(count: f32) -> u64 {
    (count * ONE) as i64 as u64
}

#[inline]
pub(crate) fn to(count: u64) -> f32 {
    count as i64 as f32 / ONE
}
