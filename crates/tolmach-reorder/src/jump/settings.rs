//! What a jump model is conditioned on, and how it is smoothed.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Error;

/// Something that a jump may depend on. A decoder knows them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Condition {
    /// The number of source words.
    SourceLength,
    /// The word that jumps.
    SourceWord,
    /// The word that it becomes.
    TargetWord,
    /// The source word's tag or class.
    SourceClass,
    /// How much longer than the source the translation is expected to be, going by how many target
    /// words each source word usually gives.
    ExpectedLength,
    /// The source word's position.
    SourcePosition,
    /// As `ExpectedLength`, for the words before this one: its jump if they all came before it.
    ExpectedJump,
}

impl Condition {
    pub(super) const COUNT: usize = 7;
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::SourceLength => "length",
            Self::SourceWord => "word",
            Self::TargetWord => "target word",
            Self::SourceClass => "class",
            Self::ExpectedLength => "expected length",
            Self::SourcePosition => "position",
            Self::ExpectedJump => "expected jump",
        })
    }
}

/// How counts become probabilities. Every weight is fitted on development pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum JumpSmoothing {
    /// The relative frequencies under one list of conditions.
    None,
    /// Those, interpolated with the model that has no conditions, by a weight in steps of 0.001.
    LineSearch,
    /// Those of any number of lists, interpolated with that model by EM. As in a line search, a
    /// context that was never seen wastes its share.
    Interpolation,
    /// Each list is a chain that drops its last condition in turn. Counts up to 5 are discounted by
    /// Good-Turing, and what that frees goes to the unseen jumps. Chains are multiplied.
    GoodTuring,
    /// Likewise, but each link of a chain adds pseudo-counts from the shorter context to its own
    /// counts.
    BackOff,
}

/// The conditions and smoothing of a [`JumpModel`](crate::JumpModel). The default predicts best.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct JumpSettings {
    /// How counts become probabilities.
    pub smoothing: JumpSmoothing,
    /// One or more lists of conditions.
    pub conditions: Vec<Vec<Condition>>,
}

impl Default for JumpSettings {
    fn default() -> Self {
        use Condition::*;
        Self::new(
            JumpSmoothing::BackOff,
            &[&[SourcePosition, SourceLength], &[ExpectedJump], &[SourceClass, SourceWord]],
        )
    }
}

impl JumpSettings {
    /// The settings with these fields.
    #[must_use]
    pub fn new(smoothing: JumpSmoothing, conditions: &[&[Condition]]) -> Self {
        Self { smoothing, conditions: conditions.iter().map(|list| list.to_vec()).collect() }
    }

    /// Whether any list has this condition.
    #[must_use]
    pub fn uses(&self, condition: Condition) -> bool {
        self.conditions.iter().any(|list| list.contains(&condition))
    }

    /// Checks the settings, as training does first.
    ///
    /// # Errors
    /// [`Error::Settings`] unless there are from 1 to 8 lists of conditions, each without repeats.
    /// No smoothing and line search take exactly one list.
    pub fn check(&self) -> Result<(), Error> {
        let takes_one = matches!(self.smoothing, JumpSmoothing::None | JumpSmoothing::LineSearch);
        let repeats =
            |list: &Vec<Condition>| (0..list.len()).any(|at| list[..at].contains(&list[at]));
        let problem = match self.conditions.len() {
            0 | 9.. => "a jump model needs from 1 to 8 lists of conditions",
            2.. if takes_one => {
                "with no smoothing or a line search, a jump model has one list of conditions"
            }
            _ if self.conditions.iter().any(repeats) => "a list names a condition twice",
            _ => return Ok(()),
        };
        Err(Error::Settings(problem.to_owned()))
    }
}

/// Such as `back-off: length × class, word`.
impl fmt::Display for JumpSettings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, operator) = match self.smoothing {
            JumpSmoothing::None => ("unsmoothed", ""),
            JumpSmoothing::LineSearch => ("line search", ""),
            JumpSmoothing::Interpolation => ("EM", " + "),
            JumpSmoothing::GoodTuring => ("Good-Turing", " × "),
            JumpSmoothing::BackOff => ("back-off", " × "),
        };
        let spell = |list: &Vec<Condition>| {
            Vec::from_iter(list.iter().map(Condition::to_string)).join(", ")
        };
        out.pad(&format!(
            "{name}: {}",
            Vec::from_iter(self.conditions.iter().map(spell)).join(operator)
        ))
    }
}
