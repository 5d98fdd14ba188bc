//! How a model file begins, and the version of its format.

pub(crate) const MAGIC: [u8; 8] = *b"\x89TOLMACH";

/// The version of the model format that this release writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 2;
