//! What reordering models learn from.

use tolmach_core::{Alignment, Bitext, Coverage, Text};

use crate::Error;
use crate::moves::moves;

/// Sentence pairs with their word links, and perhaps a tag for each source word.
#[derive(Clone, Debug)]
pub struct LinkedText<'a> {
    pub(crate) bitext: &'a Bitext,
    pub(crate) links: &'a [Alignment],
    tags: Option<&'a Text>,
    pub(crate) pairs: Vec<usize>,
}

impl<'a> LinkedText<'a> {
    /// All the pairs of `bitext`, if the links fit them.
    ///
    /// # Errors
    /// [`Error::Links`] unless each pair has a set of links that lie within it.
    pub fn new(bitext: &'a Bitext, links: &'a [Alignment]) -> Result<Self, Error> {
        bitext.check_links(links)?;
        Ok(Self { bitext, links, tags: None, pairs: Vec::from_iter(0..bitext.len()) })
    }

    /// The same with tags, as a text that has one for each source word. See
    /// [`tag_text`](crate::tag_text).
    ///
    /// # Errors
    /// [`Error::Tags`] if a sentence does not have one tag for each word.
    pub fn with_tags(self, tags: &'a Text) -> Result<Self, Error> {
        for index in 0..self.bitext.len().max(tags.len()) {
            let [words, tags] = [self.bitext.source(), tags].map(|text| text.range(index).len());
            if words != tags {
                return Err(Error::Tags { pair: index + 1, words, tags });
            }
        }
        Ok(Self { tags: Some(tags), ..self })
    }

    /// Only the pairs whose number in the bitext, from 0, is chosen.
    #[must_use]
    pub fn select(&self, is_chosen: impl Fn(usize) -> bool) -> Self {
        let pairs = self.pairs.iter().copied().filter(|&pair| is_chosen(pair)).collect();
        Self { pairs, ..*self }
    }

    /// The number of pairs.
    #[must_use]
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Whether there are none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    /// The least distortion limit that allows this `share` of the moves, in target order, from each
    /// linked source word to the next and at last to the sentence's end.
    #[must_use]
    pub fn limit_allowing(&self, share: f64) -> usize {
        least_limit(&self.moves_by_width(), share)
    }

    pub(crate) fn moves_by_width(&self) -> Vec<usize> {
        let mut by_width = vec![0; Coverage::WINDOW + 1];
        for &pair in &self.pairs {
            for (from, to) in moves(&self.links[pair], self.bitext.pair(pair).0.len()) {
                by_width[to.abs_diff(from + 1).min(Coverage::WINDOW)] += 1;
            }
        }
        by_width
    }

    pub(crate) fn link_count(&self) -> usize {
        self.pairs.iter().map(|&pair| self.links[pair].len()).sum()
    }

    pub(crate) fn all_tags(&self) -> Option<&'a Text> {
        self.tags
    }

    /// A pair's source words, and their tags or none.
    pub(crate) fn source(&self, pair: usize) -> (Vec<&'a str>, Vec<&'a str>) {
        let tags = self.tags.map(|tags| tags.tokens(pair));
        (self.bitext.source().tokens(pair), tags.unwrap_or_default())
    }
}

pub(crate) fn least_limit(moves_by_width: &[usize], share: f64) -> usize {
    let (wanted, mut allowed) = (share * moves_by_width.iter().sum::<usize>() as f64, 0);
    let is_enough = |&count: &usize| {
        allowed += count;
        allowed as f64 >= wanted
    };
    moves_by_width.iter().position(is_enough).unwrap_or(Coverage::WINDOW)
}
