//! The command on public corpora, against reference links and other tools.
//!
//! Run with `TOLMACH_DATA=folder cargo test --release -- --ignored`.

#[path = "../common/mod.rs"]
mod common;

mod alignment;
mod corpora;
mod decoding;
mod learning;
mod localization;
mod papers;
mod phrase_models;
mod recipes;
mod reordering;
#[cfg(target_os = "linux")]
mod saving;
mod training;

/// Writes `fr` and `en`: the first pairs of a compressed corpus.
fn write_head(folder: &common::Folder, corpus: &str, extension: &str, pairs: usize) {
    for side in ["fr", "en"] {
        folder
            .write(side, folder.lines(&format!("{corpus}.{side}.{extension}"))[..pairs].join("\n"));
    }
}
