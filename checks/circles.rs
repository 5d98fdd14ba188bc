//! No module imports a sibling that imports it back, directly or through other siblings.
//!
//! A module's imports include those of its submodules, and a re-exported name counts as an import
//! of the module that defines it. A parent and its child may use each other's items.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::modules::Modules;

/// For each module, the siblings that it imports, each with one import that shows it.
type Graph = BTreeMap<String, BTreeMap<String, String>>;

fn sibling_imports(source: &Path) -> Graph {
    let mut graph = Graph::new();
    for (from, to) in Modules::read(source).dependencies() {
        if let Some(level) = from.iter().zip(&to).position(|(one, other)| one != other) {
            let example = format!("{} -> {}", from.join("::"), to.join("::"));
            let siblings = graph.entry(from[..=level].join("::")).or_default();
            siblings.entry(to[..=level].join("::")).or_insert(example);
        }
    }
    graph
}

fn reaches(graph: &Graph, from: &str, to: &str) -> bool {
    let (mut seen, mut open) = (BTreeSet::new(), vec![from]);
    while let Some(module) = open.pop() {
        if seen.insert(module) {
            open.extend(graph.get(module).into_iter().flat_map(BTreeMap::keys).map(String::as_str));
        }
    }
    seen.contains(to)
}

/// The imports that lie on a circle.
fn circular_imports(source: &Path) -> Vec<String> {
    let graph = sibling_imports(source);
    let imports =
        graph.iter().flat_map(|(from, siblings)| siblings.iter().map(move |to| (from, to)));
    let circular = imports.filter(|(from, (to, _))| reaches(&graph, to, from));
    circular.map(|(_, (_, example))| example.clone()).collect()
}

#[test]
fn no_crate_has_an_import_circle() {
    let mut found = Vec::new();
    for (name, source) in crate::crates() {
        found.extend(circular_imports(&source).iter().map(|import| format!("{name}: {import}")));
    }
    assert!(found.is_empty(), "these imports form circles:\n{}", found.join("\n"));
}

fn circular_imports_in(files: &[(&str, &str)]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    circular_imports(folder.path())
}

fn with_import_in_b(text: &str) -> Vec<String> {
    circular_imports_in(&[
        ("lib.rs", "mod a; mod b; pub use a::{A, A as Alias}; pub use a::*; struct Root;"),
        ("a.rs", "use crate::b::B; pub struct A; pub struct Globbed;"),
        ("b.rs", &format!("pub struct B; {text}")),
    ])
}

#[test]
fn a_circle_is_found_however_the_import_is_written() {
    for text in [
        "use crate::a::A;",
        "use super::{Root, a::{self}};",
        "use super::a::*;",
        "use crate::A;",
        "use crate::Alias as Other;",
        "use crate::Globbed;",
        "fn f() { println!(\"{:?}\", crate::A::new()); }",
        "#[cfg(test)] mod tests {} fn f(_: super::a::A) {}",
    ] {
        assert_eq!(with_import_in_b(text), ["a -> b", "b -> a"], "{text}");
    }
}

#[test]
fn comments_strings_tests_and_a_parents_items_make_no_circle() {
    for text in [
        "/// [`crate::A`]\nconst TEXT: &str = \"use crate::A;\";",
        "#[cfg(test)] mod tests { use crate::A; }",
        "use crate::Root; use other::a::A;",
    ] {
        assert_eq!(with_import_in_b(text), [""; 0], "{text}");
    }
}

#[test]
fn long_circles_are_found_at_any_depth() {
    let found = circular_imports_in(&[
        ("main.rs", "mod outer; mod bystander { use crate::outer::a::A; }"),
        ("outer/mod.rs", "pub mod a; mod b; mod c { use super::a::A; pub struct C; }"),
        ("outer/a.rs", "use super::b::B; pub struct A;"),
        ("outer/b.rs", "mod inner; pub struct B;"),
        ("outer/b/inner.rs", "use super::super::c::C;"),
    ]);
    assert_eq!(
        found,
        ["outer::a -> outer::b", "outer::b::inner -> outer::c", "outer::c -> outer::a"]
    );
}
