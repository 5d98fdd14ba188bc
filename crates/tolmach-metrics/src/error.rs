//! Why something cannot be scored.

/// Input that cannot be scored.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is nothing to compare with.
    #[error("scoring needs at least one set of references")]
    NoReferences,

    /// A set of references does not have one for each hypothesis.
    #[error("there are {hypotheses} hypotheses but {references} references; each needs its own")]
    UnequalLengths {
        /// How many hypotheses there are.
        hypotheses: usize,
        /// How many references that set has.
        references: usize,
    },

    /// Two systems were not scored on the same sentences.
    #[error("the baseline has {baseline} sentences but the system has {system}")]
    UnequalSystems {
        /// How many sentences the baseline has.
        baseline: usize,
        /// How many the system has.
        system: usize,
    },

    /// METEOR has no stemmer of this name.
    #[error("there is no stemmer `{name}`; choose none, or one of: {known}")]
    UnknownStemmer {
        /// The name that was given.
        name: String,
        /// The names that it has, with commas between them.
        known: String,
    },

    /// A significance test is to have too few or too many trials.
    #[error("a significance test takes from 1 to 10,000,000 trials")]
    Trials,

    /// A metric is unknown, or one of its settings is out of range.
    #[error("{0}")]
    Settings(String),
}
