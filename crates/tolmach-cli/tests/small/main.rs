//! The command, on small files of its own.

#[cfg(feature = "server")]
#[path = "../../../tolmach-server/tests/server/client.rs"]
mod client;
#[path = "../common/mod.rs"]
mod common;

mod alignment;
mod commands;
mod components;
mod corpora;
mod documents;
mod errors;
mod language_models;
mod learning;
mod limits;
mod output;
mod papers;
mod phrase_models;
mod recipe;
mod reordering;
mod scores;
mod stand_ins;
mod translation;
