//! Readers of earlier file formats.

pub(crate) mod format_1;
