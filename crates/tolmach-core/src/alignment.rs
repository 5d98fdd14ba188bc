//! Links between the words of a sentence pair.

use std::{fmt, ops::Deref, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::split_blanks;

/// A source position and a target position that translate each other, both counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Link {
    source: u32,
    target: u32,
}

impl Link {
    /// The link `source-target`.
    #[inline]
    #[must_use]
    pub fn new(source: usize, target: usize) -> Self {
        let narrow = |position: usize| u32::try_from(position).unwrap_or(u32::MAX);
        Self { source: narrow(source), target: narrow(target) }
    }

    /// The position in the source sentence.
    #[inline]
    #[must_use]
    pub fn source(self) -> usize {
        self.source as usize
    }

    /// The position in the target sentence.
    #[inline]
    #[must_use]
    pub fn target(self) -> usize {
        self.target as usize
    }

    /// The link with its sides exchanged.
    #[inline]
    #[must_use]
    pub fn transposed(self) -> Self {
        Self { source: self.target, target: self.source }
    }

    /// The link with these numbers added to its source and its target position.
    #[inline]
    #[must_use]
    pub fn shifted(self, source: usize, target: usize) -> Self {
        Self::new(self.source().saturating_add(source), self.target().saturating_add(target))
    }

    pub(crate) fn parse(text: &str, marks: &[char]) -> Result<Self, ParseLinkError> {
        let link = text.split_once(marks).and_then(|(source, target)| {
            Some(Self { source: source.parse().ok()?, target: target.parse().ok()? })
        });
        link.ok_or_else(|| ParseLinkError { text: text.chars().take(40).collect() })
    }
}

impl fmt::Display for Link {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}-{}", self.source, self.target)
    }
}

/// The links of one sentence pair: distinct, and ordered by source and then target position.
///
/// As text it reads `0-0 1-2 2-1`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "Vec<Link>")]
pub struct Alignment(Vec<Link>);

impl Alignment {
    /// Whether `link` is among the links.
    #[must_use]
    pub fn contains(&self, link: Link) -> bool {
        self.0.binary_search(&link).is_ok()
    }

    /// The links with their sides exchanged.
    #[must_use]
    pub fn transposed(&self) -> Self {
        self.iter().map(|link| link.transposed()).collect()
    }

    /// Checks that every link lies inside sentences of these lengths.
    ///
    /// # Errors
    /// With the first link that does not.
    pub fn check(&self, source_length: usize, target_length: usize) -> Result<(), LinkOutOfRange> {
        let outside =
            |link: &&Link| link.source() >= source_length || link.target() >= target_length;
        match self.iter().find(outside) {
            Some(&link) => Err(LinkOutOfRange { link, source_length, target_length }),
            None => Ok(()),
        }
    }
}

impl Deref for Alignment {
    type Target = [Link];

    fn deref(&self) -> &[Link] {
        &self.0
    }
}

impl FromIterator<Link> for Alignment {
    fn from_iter<Links: IntoIterator<Item = Link>>(links: Links) -> Self {
        let mut links: Vec<Link> = links.into_iter().collect();
        links.sort_unstable();
        links.dedup();
        Self(links)
    }
}

impl From<Vec<Link>> for Alignment {
    fn from(links: Vec<Link>) -> Self {
        links.into_iter().collect()
    }
}

impl FromStr for Alignment {
    type Err = ParseLinkError;

    fn from_str(line: &str) -> Result<Self, ParseLinkError> {
        split_blanks(line).map(|text| Link::parse(text, &['-'])).collect()
    }
}

impl fmt::Display for Alignment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, rest)) = self.split_first() else { return Ok(()) };
        first.fmt(out)?;
        rest.iter().try_for_each(|link| write!(out, " {link}"))
    }
}

/// Text that is not a link.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{text}` is not a link; links are two positions counted from 0, as in `0-0 1-2`")]
pub struct ParseLinkError {
    text: String,
}

/// A link that points past the end of its sentence.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "link {link} lies outside its pair of {source_length} source and {target_length} target words"
)]
pub struct LinkOutOfRange {
    link: Link,
    source_length: usize,
    target_length: usize,
}

/// Links that do not fit a [`Bitext`](crate::Bitext).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LinksDoNotFit {
    /// There is not one set for each sentence pair.
    #[error("there are {pairs} sentence pairs but links for {alignments}")]
    UnequalLengths {
        /// How many pairs there are.
        pairs: usize,
        /// How many sets of links there are.
        alignments: usize,
    },

    /// A link lies outside its sentence pair.
    #[error("sentence pair {pair}: {problem}")]
    Link {
        /// Counted from 1.
        pair: usize,
        /// The link, and the pair's lengths.
        problem: LinkOutOfRange,
    },
}
