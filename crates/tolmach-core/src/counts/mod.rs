//! Counts of parts of a corpus, which add up to the counts of all of it.

mod matrix;
mod merge;
mod sample;
mod words;

pub use matrix::CountMatrix;
pub use merge::{Merge, merge_all};
pub use sample::Sample;
pub use words::WordCounts;
