//! The traits that connect the crates.

pub(crate) mod aligner;
pub(crate) mod channel;
pub(crate) mod decoder;
pub(crate) mod feature;
pub(crate) mod language_model;
pub(crate) mod metric;
pub(crate) mod phrase_statistic;
pub(crate) mod phrase_table;
pub(crate) mod similarity;
pub(crate) mod tokens;
