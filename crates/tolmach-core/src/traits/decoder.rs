//! The search for translations.

use crate::{Alignment, Span, Weights};

/// A sentence to translate, and what is wanted of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The source tokens.
    pub tokens: &'a [&'a str],
    /// The most translations to give.
    pub n_best: usize,
}

impl<'a> Request<'a> {
    /// Asks for the one best translation.
    pub fn new(tokens: &'a [&'a str]) -> Self {
        Self { tokens, n_best: 1 }
    }

    /// Asks for up to `n_best` translations.
    pub fn n_best(self, n_best: usize) -> Self {
        Self { n_best, ..self }
    }
}

/// A source span and the target span that translates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Segment {
    /// Positions in [`Request::tokens`].
    pub source: Span,
    /// Positions in [`Translation::tokens`].
    pub target: Span,
}

/// A translation, with how it came about.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Translation {
    /// The target tokens.
    pub tokens: Vec<String>,
    /// The model score: the decoder's weights times `features`.
    pub score: f32,
    /// Unweighted feature values, in the order of [`Decoder::weights`].
    pub features: Vec<f32>,
    /// The pieces that it was put together from, in target order.
    pub segments: Vec<Segment>,
    /// Links between source and target tokens.
    pub links: Alignment,
}

/// What are the best translations of this sentence?
pub trait Decoder: Send + Sync {
    /// The features' names and weights.
    fn weights(&self) -> &Weights;

    /// At least one translation and at most [`Request::n_best`], best first.
    fn decode(&self, request: &Request<'_>) -> Vec<Translation>;
}
