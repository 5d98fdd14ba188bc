//! The version of the model file format.

/// The version of the model format that this release writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 2;
