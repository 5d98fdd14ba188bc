//! Reading a crate's modules, and the paths that each one mentions, from its source files.
//!
//! This works on tokens, so comments and strings are ignored and macro arguments are included.
//! Modules under `#[cfg(test)]` are left out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

/// The segments of a path. A module's own path starts at the crate root, which is empty.
pub(crate) type Segments = Vec<String>;

#[derive(Default)]
struct Module {
    /// Every path in a `use`, and every other path that starts with `crate`, `self` or `super`.
    paths: Vec<Segments>,
    /// The path behind each name that a `use` binds.
    imports: BTreeMap<String, Segments>,
    globs: Vec<Segments>,
    items: BTreeSet<String>,
}

#[derive(Default)]
pub(crate) struct Modules(BTreeMap<Segments, Module>);

const ITEM_KEYWORDS: [&str; 7] = ["const", "enum", "fn", "static", "struct", "trait", "type"];

/// More re-exports in a row than any real name has. Globs can import each other without end.
const MAX_REEXPORTS: usize = 8;

impl Modules {
    /// Reads the crate whose root is `lib.rs` or `main.rs` in `source`.
    pub(crate) fn read(source: &Path) -> Self {
        let mut modules = Self::default();
        modules.read_file(source, &[], ["lib.rs", "main.rs"].map(String::from));
        modules
    }

    /// Pairs of a module and a module that defines something it mentions.
    pub(crate) fn dependencies(&self) -> impl Iterator<Item = (&Segments, Segments)> {
        self.0.iter().flat_map(move |(from, module)| {
            let resolve = move |path: &Segments| self.resolve(from, path, MAX_REEXPORTS);
            module.paths.iter().filter_map(resolve).map(move |to| (from, to))
        })
    }

    /// The module that defines what `path` names in `from`; `None` if it is not in this crate.
    fn resolve(&self, from: &[String], path: &[String], reexports: usize) -> Option<Segments> {
        let mut at = from.to_vec();
        for (index, segment) in path.iter().enumerate() {
            let child = [&at[..], &path[index..=index]].concat();
            match segment.as_str() {
                "crate" => at.clear(),
                "self" => {}
                "super" => drop(at.pop()),
                _ if self.0.contains_key(&child) => at = child,
                _ if self.0[&at].items.contains(segment) => return Some(at),
                _ => {
                    let (module, reexports) = (&self.0[&at], reexports.checked_sub(1)?);
                    let named =
                        module.imports.get(segment).map(|to| [to, &path[index + 1..]].concat());
                    let globbed = module.globs.iter().map(|to| [to, &path[index..]].concat());
                    let mut candidates = named.into_iter().chain(globbed);
                    let found = candidates.find_map(|path| self.resolve(&at, &path, reexports));
                    // An item that a macro defines is not among `items`.
                    let is_foreign = index == 0 || module.imports.contains_key(segment);
                    return found.or((!is_foreign && module.globs.is_empty()).then_some(at));
                }
            }
        }
        Some(at)
    }

    fn read_file(&mut self, source: &Path, module: &[String], candidates: [String; 2]) {
        let text = candidates.iter().find_map(|file| fs::read_to_string(source.join(file)).ok());
        let text = text.unwrap_or_else(|| panic!("{} lacks {candidates:?}", source.display()));
        self.scan(source, module, text.parse().unwrap());
    }

    fn scan(&mut self, source: &Path, module: &[String], stream: TokenStream) {
        self.0.entry(module.to_vec()).or_default();
        let tokens = Vec::from_iter(stream);
        let (mut rest, mut is_test) = (&tokens[..], false);
        while let [token, after @ ..] = rest {
            let own = self.0.get_mut(module).unwrap();
            match (token, after) {
                (TokenTree::Ident(word), [TokenTree::Ident(name), body, after @ ..])
                    if word == "mod" =>
                {
                    let child = [module, &[name.to_string()]].concat();
                    match body {
                        _ if std::mem::take(&mut is_test) => {}
                        TokenTree::Group(body) => self.scan(source, &child, body.stream()),
                        _ => {
                            let files = [".rs", "/mod.rs"].map(|end| child.join("/") + end);
                            self.read_file(source, &child, files);
                        }
                    }
                    rest = after;
                    continue;
                }
                (TokenTree::Ident(word), [next, ..]) if word == "use" && !is_punct(next, '<') => {
                    let end = after.iter().position(|token| is_punct(token, ';')).unwrap();
                    own.add_use_tree(Vec::new(), &after[..end]);
                    rest = &after[end..];
                    continue;
                }
                (TokenTree::Ident(word), _)
                    if word == "crate" || word == "self" || word == "super" =>
                {
                    let (path, after) = leading_path(rest);
                    own.paths.push(path);
                    rest = after;
                    continue;
                }
                (TokenTree::Ident(word), [TokenTree::Ident(name), ..])
                    if ITEM_KEYWORDS.iter().any(|keyword| word == keyword) =>
                {
                    own.items.insert(name.to_string());
                    is_test = false;
                }
                (TokenTree::Group(group), _) => {
                    is_test |= is_test_attribute(&group.stream());
                    self.scan(source, module, group.stream());
                }
                _ if is_punct(token, ';') => is_test = false,
                _ => {}
            }
            rest = after;
        }
    }
}

impl Module {
    fn add_use_tree(&mut self, mut path: Segments, tokens: &[TokenTree]) {
        let (segments, rest) = leading_path(tokens);
        let is_nested = !path.is_empty();
        path.extend(segments.into_iter().filter(|segment| !is_nested || segment != "self"));
        match rest.last() {
            Some(TokenTree::Group(branches)) => {
                let branches = Vec::from_iter(branches.stream());
                for branch in branches.split(|token| is_punct(token, ',')) {
                    if !branch.is_empty() {
                        self.add_use_tree(path.clone(), branch);
                    }
                }
                return;
            }
            Some(star) if is_punct(star, '*') => self.globs.push(path.clone()),
            alias => {
                let name = alias.map(ToString::to_string).or(path.last().cloned());
                self.imports.extend(name.map(|name| (name, path.clone())));
            }
        }
        self.paths.push(path);
    }
}

/// Splits `a::b::c` from the start of `tokens`.
fn leading_path(mut tokens: &[TokenTree]) -> (Segments, &[TokenTree]) {
    let mut path = Vec::new();
    while let [TokenTree::Ident(segment), rest @ ..] = tokens {
        path.push(segment.to_string());
        match rest {
            [one, two, rest @ ..] if is_punct(one, ':') && is_punct(two, ':') => tokens = rest,
            _ => return (path, rest),
        }
    }
    (path, tokens)
}

fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

fn is_test_attribute(inside_brackets: &TokenStream) -> bool {
    let tokens = Vec::from_iter(inside_brackets.clone());
    let [TokenTree::Ident(name), TokenTree::Group(condition)] = &tokens[..] else { return false };
    let condition = condition.stream().to_string().replace(' ', "");
    name == "cfg" && (condition == "test" || condition.starts_with("all(test,"))
}
