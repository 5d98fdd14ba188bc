//! Checks on the workspace itself: its module structure and its dependencies.

mod budgets;
mod circles;
mod modules;

use std::fs;
use std::path::{Path, PathBuf};

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The name and the `src` folder of each published crate.
fn crates() -> Vec<(String, PathBuf)> {
    let entries = fs::read_dir(workspace().join("crates")).unwrap().map(Result::unwrap);
    let mut crates = Vec::from_iter(
        entries.map(|entry| (entry.file_name().into_string().unwrap(), entry.path().join("src"))),
    );
    crates.retain(|(_, source)| source.is_dir());
    crates.sort();
    assert!(crates.iter().any(|(name, _)| name == "tolmach"), "the crates were not found");
    crates
}
