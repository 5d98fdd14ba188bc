//! A tagger.

use serde::{Deserialize, Serialize};
use tolmach::component::{SerdeComponent, role};
use tolmach::core::{Tag, Tagger};

/// Short words are mostly function words.
#[derive(Serialize, Deserialize)]
pub(crate) struct ByLength {
    pub(crate) longest_short: usize,
}

impl Tagger for ByLength {
    fn tag_names(&self) -> Vec<String> {
        vec!["short".to_owned(), "long".to_owned()]
    }

    fn tag(&self, tokens: &[&str]) -> Vec<Tag> {
        tokens
            .iter()
            .map(|token| Tag((token.chars().count() > self.longest_short).into()))
            .collect()
    }
}

impl SerdeComponent for ByLength {
    const KIND: &str = "own/by-length";
    type Role = role::Tagger;
}
