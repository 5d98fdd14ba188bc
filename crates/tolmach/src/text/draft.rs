//! A word of a translation on its way to text.

use std::ops::Range;

use tolmach_core::Span;

/// Where a word's text comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The model, or a glossary.
    Model,
    /// It is the stand-in for the atom at this source position.
    Atom(usize),
    /// A query keeps these bytes of the source.
    Kept(Range<usize>),
}

/// A word of a translation that is not yet cased or spaced.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(crate) text: String,
    pub(crate) origin: Origin,
    pub(crate) links: Vec<usize>,
    pub(crate) phrase: Option<Span>,
}

impl Draft {
    /// Whether it is a word of the model's that has only punctuation marks.
    pub(crate) fn is_punctuation(&self) -> bool {
        self.origin == Origin::Model && self.text.chars().all(tolmach_corpus::is_punctuation)
    }

    /// A source position that it translates, or that is in its phrase.
    pub(super) fn anchor(&self) -> Option<usize> {
        self.links.first().copied().or(self.phrase.and_then(|phrase| phrase.range().next()))
    }
}
