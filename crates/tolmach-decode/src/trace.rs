//! The record of a greedy decoder's climb.

use std::fmt;

use tolmach_core::Translation;

/// A way to get from one translation to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// None yet: the gloss that the climb starts from.
    Start,
    /// Translates one source word or phrase otherwise.
    Change,
    /// Changes two at once.
    Change2,
    /// Changes a source word's translation, and inserts a word that translates nothing.
    ChangeAndInsert,
    /// Removes a word that translates nothing.
    RemoveInfertile,
    /// Exchanges two runs of target words or phrases.
    SwapSeg,
    /// Removes a target word, and gives its source words to another.
    JoinWords,
    /// Translates a phrase as two.
    Split,
    /// Translates neighbouring phrases as one.
    Merge,
    /// Cuts neighbouring phrases in another place.
    Resegment,
}

impl fmt::Display for Operation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}"))
    }
}

/// One step of a greedy decoder.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GreedyStep {
    /// What it did.
    pub operation: Operation,
    /// How much that raised the score, as the decoder worked it out from the parts that changed.
    pub gain: f32,
    /// The result, scored afresh.
    pub translation: Translation,
}

impl fmt::Display for GreedyStep {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Translation { score, tokens, .. } = &self.translation;
        write!(out, "{:15} {score:10.3}  {}", self.operation, tokens.join(" "))
    }
}
