//! The command on public corpora, against reference links and other tools.
//!
//! Run with `TOLMACH_DATA=folder cargo test --release -- --ignored`.

#[path = "../common/mod.rs"]
mod common;

mod alignment;
mod corpora;
mod decoding;
mod phrase_models;
mod reordering;
mod training;
