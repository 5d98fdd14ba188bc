//! Sentence pairs together with their word links.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{Alignment, Bitext, Link, LinksDoNotFit, packed};

/// Sentence pairs, each with links that lie inside it.
#[derive(Clone, Debug, Default)]
pub struct LinkedBitext {
    bitext: Arc<Bitext>,
    links: Vec<Alignment>,
}

impl LinkedBitext {
    /// Gives each pair its links.
    ///
    /// # Errors
    /// As for [`Bitext::check_links`].
    pub fn new(
        bitext: impl Into<Arc<Bitext>>,
        links: Vec<Alignment>,
    ) -> Result<Self, LinksDoNotFit> {
        let bitext = bitext.into();
        bitext.check_links(&links)?;
        Ok(Self { bitext, links })
    }

    /// The pairs.
    #[must_use]
    pub fn bitext(&self) -> &Arc<Bitext> {
        &self.bitext
    }

    /// The links of each.
    #[must_use]
    pub fn links(&self) -> &[Alignment] {
        &self.links
    }

    /// A copy of these pairs, or of as many of them as there are.
    #[must_use]
    pub fn slice(&self, pairs: Range<usize>) -> Self {
        let pairs = pairs.start.min(self.links.len())..pairs.end.min(self.links.len());
        let links = self.links.get(pairs.clone()).unwrap_or_default().to_vec();
        Self { bitext: self.bitext.select(&Vec::from_iter(pairs)).into(), links }
    }

    /// Adds all the pairs of `other`.
    pub fn append(&mut self, other: &Self) {
        Arc::make_mut(&mut self.bitext).append(&other.bitext);
        self.links.extend_from_slice(&other.links);
    }
}

#[derive(Serialize, Deserialize)]
struct PackedLinks {
    #[serde(with = "packed")]
    lengths: Vec<u32>,
    #[serde(with = "packed")]
    links: Vec<[u32; 2]>,
}

impl Serialize for LinkedBitext {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let links = self.links.iter().flat_map(|links| links.iter());
        let packed = PackedLinks {
            lengths: self.links.iter().map(|links| links.len() as u32).collect(),
            links: links.map(|link| [link.source() as u32, link.target() as u32]).collect(),
        };
        (&*self.bitext, packed).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for LinkedBitext {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (bitext, packed) = <(Bitext, PackedLinks)>::deserialize(deserializer)?;
        let mut links =
            packed.links.iter().map(|link| Link::new(link[0] as usize, link[1] as usize));
        let of_pair = |&length: &u32| links.by_ref().take(length as usize).collect();
        Self::new(bitext, packed.lengths.iter().map(of_pair).collect()).map_err(de::Error::custom)
    }
}
