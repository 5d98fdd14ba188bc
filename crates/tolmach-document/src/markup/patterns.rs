//! A user's regular expressions for text to protect.

use std::ops::Range;

#[cfg(feature = "patterns")]
use regex::Regex;

use crate::Error;

#[derive(Clone, Debug, Default)]
pub(super) struct Patterns(#[cfg(feature = "patterns")] Vec<Regex>);

#[cfg(feature = "patterns")]
impl Patterns {
    pub(super) fn new(patterns: &[String]) -> Result<Self, Error> {
        let compile = |pattern: &String| {
            Regex::new(pattern).map_err(|error| Error::Pattern { problem: error.to_string() })
        };
        patterns.iter().map(compile).collect::<Result<_, _>>().map(Self)
    }

    /// The matches in order, with the longest first where two start together.
    pub(super) fn find(&self, text: &str) -> Vec<Range<usize>> {
        let matches = self.0.iter().flat_map(|pattern| pattern.find_iter(text));
        let mut found =
            Vec::from_iter(matches.map(|one| one.range()).filter(|one| !one.is_empty()));
        found.sort_unstable_by_key(|one| (one.start, usize::MAX - one.end));
        found
    }
}

#[cfg(not(feature = "patterns"))]
impl Patterns {
    pub(super) fn new(patterns: &[String]) -> Result<Self, Error> {
        let problem = "this build lacks Tolmach's Cargo feature `patterns`".to_owned();
        if patterns.is_empty() { Ok(Self()) } else { Err(Error::Pattern { problem }) }
    }

    pub(super) fn find(&self, _: &str) -> Vec<Range<usize>> {
        Vec::new()
    }
}
