//! Why something cannot be scored.

/// Input that cannot be scored.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum Error {
    /// There is nothing to compare with.
    #[error("scoring needs at least one set of references")]
    NoReferences,

    /// A set of references does not have one for each hypothesis.
    #[error("there are {hypotheses} hypotheses but {references} references; each needs its own")]
    UnequalLengths { hypotheses: usize, references: usize },

    /// Two systems were not scored on the same sentences.
    #[error("the baseline has {baseline} sentences but the system has {system}")]
    UnequalSystems { baseline: usize, system: usize },

    /// METEOR has no stemmer of this name.
    #[error("there is no stemmer `{name}`; choose none, or one of: {known}")]
    UnknownStemmer { name: String, known: String },

    /// A significance test is to have too few or too many trials.
    #[error("a significance test takes from 1 to 10,000,000 trials")]
    Trials,
}
